\\ Checks a file of `mwckit certify` with PARI/GP (tested with 2.15), and none of mwckit's code:
\\
\\     CERTIFICATE=FILE gp -q -f scripts/check-certificate.gp
\\
\\ Exit status: 0 every certificate holds; 1 one does not; 2 the file is no certificate.
\\ The file is parsed as data, never evaluated. docs/internals has the format and the theorems.

default(debugmem, 0);
default(parisizemax, 2^32);

need(holds, cause) = if(!holds, error(cause));
complain(place, e) = write("/dev/stderr", place, ": ", if(errname(e) == "e_USER", Vec(e)[2][1], errname(e)));

\\ ---- JSON without escapes. A token is a mark, a number, or a string inside a vector. An object is a Map.

unsigned(codes) =
{
  need(#codes && vecmin(codes) >= 48 && vecmax(codes) <= 57 && (#codes == 1 || codes[1] > 48), "malformed number");
  need(#codes <= 2^25 * log(2) / log(10) + 2, "a number is beyond the size limit");
  fromdigits([c - 48 | c <- Vec(codes)]);
}

tokenize(text) =
{
  my(pieces = strsplit(text, "\""), tokens = List(), run);
  need(#pieces % 2, "unclosed string");
  for(i = 1, #pieces,
    if(i % 2 == 0, listput(tokens, [pieces[i]]); next);
    run = List();
    foreach(Vec(Str(pieces[i], " ")), c,
      if(Vecsmall(c)[1] > 32 && #strsplit("{}[]:,", c) == 1, listput(run, Vecsmall(c)[1]); next);
      if(#run, listput(tokens, unsigned(Vecsmall(run))); run = List());
      if(Vecsmall(c)[1] > 32, listput(tokens, c))));
  Vec(tokens);
}

\\ `parse` and `take` advance through the caller's local variables `tokens` and `at`.
take(mark) = if(at <= #tokens && tokens[at] === mark, at++, 0);

parse(depth) =
{
  my(items = List(), fields = Map(), key);
  need(depth < 10 && at <= #tokens, "not a certificate in JSON");
  if(take("["),
    if(!take("]"), until(!take(","), listput(items, parse(depth + 1))); need(take("]"), "unclosed list"));
    return(Vec(items)));
  if(take("{"),
    until(!take(","),
      key = parse(depth + 1);
      need(type(key) == "t_STR" && !mapisdefined(fields, key) && take(":"), "bad or doubled key");
      mapput(fields, key, parse(depth + 1)));
    need(take("}"), "unclosed object");
    return(fields));
  key = tokens[at];
  at++;
  need(type(key) != "t_STR", "misplaced mark");
  if(type(key) == "t_VEC", key[1], key);
}

has(object, key) = mapisdefined(object, key);
get(object, key, kind) =
{
  need(has(object, key) && type(mapget(object, key)) == kind, Str("no ", key));
  mapget(object, key);
}
only(object, keys) = need(#setminus(Set(Vec(object)), Set(keys)) == 0, "unknown field");
decimal(text) = my(c = Vecsmall(text)); if(#c > 1 && c[1] == 45, -unsigned(c[^1]), unsigned(c));
integer(object, key) = decimal(get(object, key, "t_STR"));

\\ JSON with sorted keys and no spaces.
canonical(v) =
{
  if(type(v) == "t_INT", return(Str(v)));
  if(type(v) == "t_STR", return(Str("\"", v, "\"")));
  if(type(v) == "t_VEC", return(Str("[", strjoin(apply(canonical, v), ","), "]")));
  my(keys = vecsort(Vec(v), (k, l) -> lex(Vec(Vecsmall(k)), Vec(Vecsmall(l)))));
  Str("{", strjoin([Str(canonical(k), ":", canonical(mapget(v, k))) | k <- keys], ","), "}");
}

\\ ---- The mathematics. `proved` is a local variable of `check`: the primes of the steps accepted so far.

known_prime(p) = need(if(p < 2^64, isprime(p), setsearch(proved, p)), "a number is not shown to be prime");

\\ The list as a factorization matrix, if it is ascending primes whose powers divide `multiple`.
factor_matrix(list, multiple) =
{
  my(f = matrix(#list, 2));
  for(i = 1, #list,
    need(apply(type, list[i]) == ["t_STR", "t_INT"], "a factor is not a pair");
    f[i, ] = [decimal(list[i][1]), list[i][2]];
    known_prime(f[i, 1]);
    need(i == 1 || f[i - 1, 1] < f[i, 1], "the factors are not ascending");
    need(f[i, 2] >= 1 && f[i, 2] <= valuation(multiple, f[i, 1]), "a stated prime power is not a factor"));
  f;
}

\\ For delta -1 the power g^k, and for +1 the Lucas number V_k(g, 1).
power(delta, g, k) = if(delta < 0, g^k, trace(Mod('x, 'x^2 - g * 'x + 1)^k));

\\ The part of the witness's order that is shown, modulo every prime factor of n.
shown(step, key, delta, n) =
{
  if(!has(step, key), return(1));
  my(side = get(step, key, "t_LIST"), g = integer(side, "witness"), one = if(delta < 0, 1, 2), size = n + delta);
  my(f = factor_matrix(get(side, "factors", "t_VEC"), size));
  only(side, ["witness", "factors"]);
  need(g > 1 && g < n && (delta < 0 || kronecker(g^2 - 4, n) == -1), "unfit witness");
  my(cuts = vector(#f~, i, f[i, 1]^(valuation(size, f[i, 1]) - f[i, 2] + 1)), all = vecprod(cuts));
  my(top = power(delta, Mod(g, n), size / all));
  for(i = 1, #f~,
    my(last = power(delta, top, all / cuts[i]));
    need(gcd(lift(last - one), n) == 1 && power(delta, last, f[i, 1]) == one, "a witness has not the stated order"));
  factorback(f);
}

\\ Every prime factor of n is 1 modulo F and 1 or -1 modulo G.
conclusive(n, F, G) =
{
  my(L = lcm(F, G), d);
  if(L^2 > n, d = n % L; return(d == 1 || d == n || n % d != 0));
  if(F^3 > n, d = divrem((n - 1) / F, F); return(!issquare(d[2]^2 - 4 * d[1])));
  d = divrem((n + 1) / G, G);
  (G - 1)^3 > n && (d[1] == 0 || !issquare(d[2]^2 + 4 * d[1])) && !issquare((d[2] - G)^2 + 4 * d[1] + 4);
}

\\ [k]P on y^2 = x^3 + ax + b modulo n, by chords and tangents. A denominator that is not invertible raises an error, so
\\ the result is right modulo every prime factor of n.
multiple(a, P, k) =
{
  my(R = P, third = (R, S, slope) -> my(x = slope^2 - R[1] - S[1]); [x, slope * (R[1] - x) - R[2]]);
  forstep(i = exponent(k) - 1, 0, -1,
    R = third(R, R, (3 * R[1]^2 + a) * (2 * R[2])^-1);
    if(bittest(k, i), R = third(R, P, (R[2] - P[2]) * (R[1] - P[1])^-1)));
  R;
}

\\ An elliptic step as an entry of PARI's ECPP certificates. `primecertisvalid` judges it later. So as not to depend on
\\ how that treats a singular curve or a composite n, the discriminant and the point's order are checked here too.
elliptic_entry(step, n) =
{
  my(fields = get(step, "elliptic", "t_LIST"), keys = ["a", "x", "y", "cofactor", "factor"], a, x, y, s, q, Q, R);
  only(step, ["prime", "elliptic"]);
  only(fields, keys);
  [a, x, y, s, q] = [integer(fields, key) | key <- keys];
  known_prime(q);
  need(n > 2^64 && n < 2^65536 && s > 0 && vecmin([a, x, y]) >= 0 && vecmax([a, x, y, s, q]) < n, "out of range");
  need(gcd(6 * (4 * a^3 + 27 * (y^2 - x^3 - a * x)^2), n) == 1, "the curve is singular");
  iferr(Q = multiple(a, [x, y] * Mod(1, n), s); R = multiple(a, Q, q - 1),
    e, error("a multiple of the point is at infinity modulo a factor of the number"), errname(e) == "e_INV");
  need(R == [Q[1], -Q[2]], "the point has not the stated order");
  [n, n + 1 - s * q, s, a, [x, y]];
}

\\ Hands each chain of entries, largest prime first, to PARI. Its certificates must end below 2^64, so a chain that ends
\\ at a prime which is proved in another way gets a tail from `primecert`.
check_chains(entries) =
{
  my(open = Map(), chain, n, entry);
  foreach(entries, entry, mapput(open, entry[1], entry));
  foreach(Vecrev(entries), top,
    [chain, n] = [[], top[1]];
    while(mapisdefined(open, n, &entry),
      mapdelete(open, n);
      chain = concat(chain, [entry]);
      n = (n + 1 - entry[2]) / entry[3]);
    if(#chain && n > 2^64, chain = concat(chain, primecert(n)));
    need(!#chain || primecertisvalid(chain), "primecertisvalid refuses an elliptic step"));
}

strong_witness(g, n) =
{
  my(twos = valuation(n - 1, 2), y = Mod(g, n)^((n - 1) >> twos));
  if(y == 1, return(0));
  for(i = 1, twos, if(y == -1, return(0)); y = y^2);
  1;
}

modulus(c, b) =
{
  my(family = get(c, "family", "t_STR"), r = get(c, "lag", "t_INT"), a, s);
  need(b > 1 && r > 0 && r * log(b) <= 2^25 * log(2) + 1, "the base or the lag is out of range");
  need(has(c, "multiplier") + has(c, "short_lag") + has(c, "coefficients") == 1, "unfit parameters");
  if(family == "gmwc",
    a = apply(decimal, get(c, "coefficients", "t_VEC"));
    need(#a == r + 1 && a[#a] != 0 && gcd(a[1], b) == 1, "unfit coefficients");
    return(fromdigits(Vecrev(a), b)));
  if(family == "mwc" || family == "fmc" || family == "cmwc",
    a = integer(c, "multiplier");
    need(a > 0 && a < b, "the multiplier is out of range");
    return(a * b^r + if(family == "cmwc", 1, -1)));
  s = get(c, "short_lag", "t_INT");
  need(s > 0 && s < r, "the short lag is out of range");
  b^r + if(family == "awc", b^s - 1, family == "awc-c", b^s + 1, family == "swb-i", 1 - b^s,
           family == "swb-ii", -1 - b^s, error("the family is unknown"));
}

\\ Returns what the certificate states, in words, or raises an error.
check(c) =
{
  local(proved = []);
  my(b = integer(c, "base"), m = modulus(c, b), checksum = integer(c, "checksum"), entries = List(), n);
  my(standing = if(has(c, "primality"), get(c, "primality", "t_STR"), "of unstated primality"), period = "unstated");
  only(c, ["family", "base", "lag", "multiplier", "short_lag", "coefficients", "modulus", "primality", "factor",
           "witness", "period", "period_factors", "steps", "checksum"]);
  need(m > 1 && m == integer(c, "modulus"), "the modulus is not that of the generator");
  mapdelete(c, "checksum");
  need(fromdigits(Vec(Vecsmall(canonical(c))), 256) % (2^64 - 59) == checksum, "the checksum is wrong");
  need(has(c, "primality") || has(c, "period"), "it states nothing");

  foreach(get(c, "steps", "t_VEC"), step,
    only(step, ["prime", "n_minus_1", "n_plus_1", "elliptic"]);
    n = integer(step, "prime");
    need(n % 2 && n > if(#proved, proved[#proved], 2) && n <= m, "the steps are out of order");
    if(has(step, "elliptic"),
      listput(entries, elliptic_entry(step, n)),
      need(conclusive(n, shown(step, "n_minus_1", -1, n), shown(step, "n_plus_1", 1, n)), "too few factors in a step"));
    proved = concat(proved, n));
  check_chains(Vec(entries));

  need(has(c, "factor") + has(c, "witness") == (standing == "composite"), "misplaced factor or witness");
  if(has(c, "factor"), n = integer(c, "factor"); need(n > 1 && n < m && m % n == 0, "the factor is none"));
  if(has(c, "witness"), n = integer(c, "witness"); need(n > 1 && n < m && m % 2 && strong_witness(n, m), "no witness"));
  if(has(c, "primality") && standing != "composite",
    need(standing == "prime" || standing == "safe-prime", "the primality is unknown");
    known_prime(m);
    if(standing == "safe-prime", known_prime(m \ 2)));

  if(has(c, "period") || has(c, "period_factors"),
    n = integer(c, "period");
    need(n > 0 && n <= m, "the period is out of range");
    my(f = factor_matrix(get(c, "period_factors", "t_VEC"), n), radical = vecprod(f[, 1]));
    my(top = Mod(b, m)^(n / radical));
    need(factorback(f) == n && top^radical == 1, "the period is not the product of its factors, or b^period is not 1");
    foreach(f[, 1], p, need(top^(radical / p) != 1, "the period is not the least"));
    period = if(n < 2^64 || (m - 1) % n, n, n == m - 1, "m-1", Str("(m-1)/", (m - 1) / n)));
  Str("valid: the modulus is ", standing, " and the period is ", period);
}

\\ A malformed certificate counts as version 1 here, and fails in `check`.
least_version(c) = iferr(1 + (#[step | step <- mapget(c, "steps"), has(step, "elliptic")] > 0), e, 1);

load(path) =
{
  local(tokens = tokenize(strjoin(readstr(path), " ")), at = 1);
  my(file = parse(0));
  need(at > #tokens && type(file) == "t_LIST", "not a certificate in JSON");
  need(get(file, "format", "t_STR") == "mwckit-certificate", "another format");
  only(file, ["format", "version", "generators"]);
  need(#get(file, "generators", "t_VEC"), "no generator");
  need(get(file, "version", "t_INT") == vecmax(apply(least_version, mapget(file, "generators"))), "another version");
  mapget(file, "generators");
}

main(path) =
{
  my(status = 0, all = iferr(need(path, "set CERTIFICATE to the file's name"); load(path), e, complain("error", e); 0));
  if(all === 0, return(2));
  for(i = 1, #all,
    iferr(print("generator ", i, ": ", check(all[i])), e, complain(Str("generator ", i), e); status = 1));
  status;
}

quit(iferr(main(getenv("CERTIFICATE")), e, 2));
