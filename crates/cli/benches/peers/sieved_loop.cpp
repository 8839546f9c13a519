// What a careful user writes in an hour: sieve m and (m-1)/2 together, then a Fermat test of each in GMP. It proves
// nothing. Usage: FIRST SHIFT COUNT DEPTH, for the moduli a 2^SHIFT - 1 of COUNT multipliers a from FIRST down.
// Prints its CPU seconds, which leave out the table of primes, and then the multipliers of the safe primes.
#include <gmp.h>

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <vector>

constexpr uint32_t SEGMENT = 1 << 20;

// A prime, and the next offsets at which it divides m and (m-1)/2.
struct SievingPrime {
    uint32_t p;
    uint32_t next[2];
};

static std::vector<SievingPrime> sieving_primes(uint64_t first, uint64_t shift, uint64_t depth) {
    std::vector<SievingPrime> table;
    std::vector<char> composite(depth);
    for (uint64_t p = 3; p < depth; p += 2) {
        if (composite[p]) continue;
        for (uint64_t multiple = p * p; multiple < depth; multiple += 2 * p) composite[multiple] = 1;
        uint64_t inverse = 1;  // of 2^shift
        for (uint64_t e = shift, half = (p + 1) / 2; e; e /= 2, half = half * half % p)
            if (e & 1) inverse = inverse * half % p;
        auto offset = [&](uint64_t k) { return uint32_t((first % p + p - k * inverse % p) % p); };
        table.push_back({uint32_t(p), {offset(1), offset(2)}});
    }
    return table;
}

int main(int argc, char **argv) {
    if (argc != 5) return 2;
    auto argument = [&](int place) { return uint64_t(std::strtoull(argv[place], nullptr, 10)); };
    const uint64_t first = argument(1), shift = argument(2), count = argument(3);
    std::vector<SievingPrime> table = sieving_primes(first, shift, argument(4));

    mpz_t m, two, power;
    mpz_inits(m, power, nullptr);
    mpz_init_set_ui(two, 2);
    auto passes_fermat = [&] {
        mpz_sub_ui(power, m, 1);
        mpz_powm(power, two, power, m);
        return mpz_cmp_ui(power, 1) == 0;
    };
    std::vector<uint64_t> hits;
    std::vector<char> segment(SEGMENT);
    char *const struck = segment.data();
    const std::clock_t begun = std::clock();
    for (uint64_t start = 0; start < count; start += SEGMENT) {
        std::fill_n(struck, SEGMENT, 0);
        for (SievingPrime &prime : table)
            for (uint32_t &next : prime.next) {
                uint32_t at = next;
                for (const uint32_t p = prime.p; at < SEGMENT; at += p) struck[at] = 1;
                next = at - SEGMENT;
            }
        for (uint64_t i = 0; i < SEGMENT && start + i < count; i++) {
            if (struck[i]) continue;
            mpz_set_ui(m, first - start - i);
            mpz_mul_2exp(m, m, shift);
            mpz_sub_ui(m, m, 1);
            if (!passes_fermat()) continue;
            mpz_fdiv_q_2exp(m, m, 1);
            if (passes_fermat()) hits.push_back(first - start - i);
        }
    }
    std::printf("%.6f\n", double(std::clock() - begun) / CLOCKS_PER_SEC);
    for (uint64_t multiplier : hits) std::printf("%llu\n", (unsigned long long)multiplier);
}
