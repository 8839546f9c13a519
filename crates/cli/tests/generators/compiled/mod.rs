//! Emitted code is compiled with warnings as errors, run, and held against `mwckit stream`.

mod javascript;
mod new;
mod options;

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use crate::harness::{Runs, mwckit};

/// Every family and output, narrow and wide words, short and long lags. The period `>0` allows any modulus.
const FAMILIES: &str = "\
family,base,lag,short_lag,multiplier,coefficients,returns,period
fmc,2^64,3,,0xffff1aa1c69c8d92,,folded,(m-1)/2
mwc,2^64,1,,0xffebb71d94fcdaf9,,previous-digit,(m-1)/2
mwc,10,1,,7,,new-digit,22
mwc,2^10,3,,861,,folded,(m-1)/2
mwc,2^64-59,2,,2^63,,folded,>0
cmwc,2^32-1,7,,18782,,new-digit,>0
cmwc,2^64,1,,2^64-1,,folded,>0
gmwc,2^64,1,,,0x68935f57 0xfff0cfb4ed6366fa,folded,(m-1)/2
gmwc,2^64,2,,,-1 305685609403912395 4531116387061230,new-digit,(m-1)/2
gmwc,2^16,5,,,-7 0 -300 11 0 500,folded,>0
gmwc,1000,2,,,3 -40 9,folded,>0
awc,6,21,2,,,new-digit,m-1
awc-c,2,5,1,,,folded,>0
swb-i,2^24,24,10,,,new-digit,(m-1)/48
swb-i,2,9,2,,,previous-digit,508
swb-ii,2^64,2,1,,,folded,>0
swb-i,2^48,12,5,,,new-digit,(m-1)/96
awc-c,2^64-1,3,1,,,new-digit,>0
cmwc,10^12,1,,10^12-3,,previous-digit,>0
mwc,2^40,1,,2^40-3,,folded,>0
gmwc,2^64,2,,,-2^62-1 -2^62 2^62+5,folded,>0
gmwc,10^12,2,,,7 -10^11 10^11+1,folded,>0
cmwc,256,8,,253,,new-digit,>0
fmc,2^16,1,,65184,,folded,>0
gmwc,256,2,,,-3 -20 201,folded,>0
gmwc,16,1,,,3 11,folded,>0
awc,256,5,2,,,folded,>0
";

/// Names and notes that try to become code or to collide, and numbers too large for a word.
const AWKWARD: &str = "\
name,base,lag,multiplier,note
\"x: u8 = 0; compile_error!(\"\"in\"\"); //\",2^32,1,4294967118,\"one\ncompile_error!(); two\r#error three\u{2028}four\"
self,2^32,1,4294967118,ends in a backslash \\
True,2^32,1,4294967118,*/ /* \u{202e} trigraph ???/
9 lives,2^32,1,4294967118,\"\"\"\"\"\"\"; raise SystemExit(1)\"
9-Lives,2^32,1,4294967118,coding: utf-16 @name@
乱数,2^32,1,4294967118,type: ignore
a,2^32,1,4294967118,
a long,2^32,1,4294967118,
";
const LARGE: &str = "\
family,base,multiplier,coefficients
mwc,2^128,2^128-10408,
mwc,2^256,2^256-9166,
gmwc,2^64,,-1 305685609403912395 4531116387061230
";

const SEEDS: [u64; 3] = [0, 5, u64::MAX];
const OUTPUTS: usize = 50;

fn emit(folder: &Path, table: &str, flags: &str, file: &str) {
    std::fs::write(folder.join("table.csv"), table).unwrap();
    mwckit(&format!("emit table.csv {flags} -o {file}")).current_dir(folder).run().success();
}

fn run(folder: &Path, line: &str) -> String {
    let mut words = line.split_whitespace();
    Command::new(words.next().unwrap()).args(words).current_dir(folder).text()
}

fn run_rust(folder: &Path, main: &str) -> String {
    std::fs::write(folder.join("main.rs"), main).unwrap();
    run(folder, "rustc --edition 2021 -D warnings main.rs -o program");
    Command::new(folder.join("program")).text()
}

const WARNINGS: &str = "-Wall -Wextra -Wconversion -Wshadow -pedantic -Werror";

fn run_compiled(folder: &Path, compiler: &str, main: &str) -> String {
    std::fs::write(folder.join("main.c"), format!("#include <stdio.h>\n{main}")).unwrap();
    run(folder, &format!("{compiler} {WARNINGS} main.c -o program"));
    Command::new(folder.join("program")).text()
}

/// As C, as C++, and as C without a 128-bit type.
fn run_c(folder: &Path, main: &str) -> String {
    let compilers = ["gcc -std=c99", "g++ -std=c++11 -x c++", "gcc -std=c99 -U__SIZEOF_INT128__ -D__int128=absent"];
    let [c, cpp, portable] = compilers.map(|compiler| run_compiled(folder, compiler, main));
    assert_eq!([&cpp, &portable], [&c; 2]);
    c
}

fn run_python(folder: &Path, main: &str) -> String {
    std::fs::write(folder.join("main.py"), main).unwrap();
    run(folder, "python3 -W error main.py")
}

fn run_node(folder: &Path, main: &str) -> String {
    std::fs::write(folder.join("main.mjs"), format!("import assert from 'node:assert/strict';\n{main}")).unwrap();
    Command::new("node").arg("main.mjs").env("FORCE_COLOR", "0").current_dir(folder).text()
}

/// A row as the flags of `mwckit stream`.
fn flags(header: &str, row: &str) -> Vec<String> {
    let cells = header.split(',').zip(row.split(',')).filter(|(column, cell)| *column != "period" && !cell.is_empty());
    cells.map(|(column, cell)| format!("--{}={cell}", column.replace('_', "-"))).collect()
}

/// What `mwckit stream` prints for each row and seed, and the rows as a table with the names g0x, g1x and so on.
fn streams(table: &str) -> (String, String) {
    let header = table.lines().next().unwrap();
    let (mut expected, mut named) = (String::new(), format!("name,{header}\n"));
    for (index, row) in table.lines().skip(1).enumerate() {
        writeln!(named, "g{index}x,{row}").unwrap();
        for seed in SEEDS {
            expected += &mwckit(&format!("stream --seed {seed} --count {OUTPUTS}")).args(flags(header, row)).text();
        }
    }
    (expected, named)
}

/// One line for each row and seed.
fn lines(table: &str, line: impl Fn(usize, u64) -> String) -> String {
    (0..table.lines().count() - 1).flat_map(|index| SEEDS.map(|seed| line(index, seed) + "\n")).collect()
}

#[test]
fn rust_gives_the_stream() {
    let (folder, (expected, table)) = (tempfile::tempdir().unwrap(), streams(FAMILIES));
    let body = lines(&table, |index, seed| {
        format!(
            "assert!(code::g{index}x_rng::self_test(), \"{index}\"); let mut g = code::g{index}x_rng::Rng::from_seed({seed});
             for _ in 0..{OUTPUTS} {{ println!(\"{{}}\", g.next_word()); }}"
        )
    });
    for flags in ["--generator", "--generator --narrow"] {
        emit(folder.path(), &table, flags, "code.rs");
        assert_eq!(run_rust(folder.path(), &format!("mod code; fn main() {{ {body} }}")), expected);
    }
}

#[test]
fn c_and_cpp_give_the_stream() {
    let (folder, (expected, table)) = (tempfile::tempdir().unwrap(), streams(FAMILIES));
    let body = lines(&table, |index, seed| {
        format!(
            "{{ g{index}x_rng g; if (!g{index}x_self_test()) puts(\"{index} fails\"); g{index}x_seed(&g, {seed}u);
             for (int i = 0; i < {OUTPUTS}; i++) printf(\"%llu\\n\", (unsigned long long)g{index}x_next(&g)); }}"
        )
    });
    // The C++ file is a C header too.
    for flags in ["--generator --lang cpp", "--generator --narrow"] {
        emit(folder.path(), &table, flags, "code.h");
        assert_eq!(run_c(folder.path(), &format!("#include \"code.h\"\nint main(void) {{ {body} }}\n")), expected);
    }
}

#[test]
fn python_gives_the_stream_in_any_base() {
    let families = format!("{FAMILIES}fmc,2^128,1,,2^128-10408,,folded,(m-1)/2\ncmwc,2^64+2,1,,2^64+1,,new-digit,>0\n");
    let (folder, (expected, table)) = (tempfile::tempdir().unwrap(), streams(&families));
    emit(folder.path(), &table, "--generator", "emitted.py");
    let head = format!(
        "import emitted
def show(kind, seed):
    assert kind.self_test(), kind
    stepped = kind(seed)
    for skip in range({OUTPUTS}):
        jumped = kind(seed)
        jumped.advance(skip)
        print(output := next(stepped))
        assert output == next(jumped), (kind, skip)
    stepped.advance(1000)
    ahead = [next(stepped) for _ in range(9)]
    for back in [1, 2, 3, 9]:
        stepped.advance(-back)
        assert [next(stepped) for _ in range(back)] == ahead[-back:], (kind, back)
"
    );
    let body = lines(&table, |index, seed| format!("show(emitted.G{index}xRng, {seed})"));
    assert_eq!(run_python(folder.path(), &(head + &body)), expected);
}

#[test]
fn users_text_stays_in_comments_and_names() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    for (stem, table, flags) in [("a", AWKWARD, ""), ("b", AWKWARD, "--generator"), ("c", LARGE, "")] {
        for extension in ["rs", "h", "py", "mjs"] {
            emit(folder, table, flags, &format!("{stem}.{extension}"));
        }
    }
    let rust = "pub mod a; pub mod b; pub mod c;
        fn main() { print!(\"{} {} {}\", a::SELF_BASE_BITS, b::rng_9_lives_2_rng::self_test(), c::MWC_B256_R1_MULTIPLIER[0]) }";
    let allowed = format!("#![allow(dead_code)]\n{rust}");
    assert_eq!(run_rust(folder, &allowed), "32 true 18446744073709542450");
    let c = "#include \"a.h\"\n#include \"b.h\"\n#include \"c.h\"
        int main(void) { printf(\"%d %d %d\", SELF_BASE_BITS, rng_9_lives_2_self_test(), GMWC_B64_R2_MINUS_A0 == 1); }\n";
    assert_eq!(run_c(folder, c), "32 1 1");
    let python = "import a, b, c\nprint(a.SELF_BASE_BITS, b.TrueRng.self_test(), 2**128 - c.MWC_B128_R1_MULTIPLIER)";
    assert_eq!(run_python(folder, python), "32 True 10408\n");
    let js = "import * as a from './a.mjs'; import * as b from './b.mjs'; console.log(a.SELF_BASE_BITS, b.TrueRng.selfTest());";
    assert_eq!(run_node(folder, js), "32 true\n");
}

#[test]
fn a_search_becomes_an_array_that_compiles_as_it_is() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let table = mwckit("search --base 2^32 --count 3 --format csv").text();
    for file in ["found.rs", "found.h", "found.py"] {
        emit(folder, &table, "", file);
    }
    run(folder, "rustc --crate-type lib -D warnings found.rs");
    let rust = "#[allow(dead_code)] mod found; fn main() { println!(\"{}\", found::MWC_B32_R1_MULTIPLIERS[1]) }";
    let c = "#include \"found.h\"\nint main(void) { printf(\"%u\\n\", (unsigned)MWC_B32_R1_MULTIPLIERS[1]); }\n";
    let python = "import found\nprint(found.MWC_B32_R1_MULTIPLIERS[1])";
    assert_eq!([run_rust(folder, rust), run_c(folder, c), run_python(folder, python)], ["4294966893\n"; 3]);
}
