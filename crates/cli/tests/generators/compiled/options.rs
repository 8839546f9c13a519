//! `--jump`, `--narrow` and `--lang cpp`.

use std::fs;

use super::{emit, flags, run_c, run_compiled, run_node, run_python, run_rust};
use crate::harness::{Runs, assert_contains, mwckit, run_in};

const TABLE: &str = "\
family,base,lag,short_lag,multiplier,coefficients,returns,period
fmc,2^64,3,,0xffff1aa1c69c8d92,,folded,(m-1)/2
cmwc,2^32-1,7,,18782,,new-digit,>0
gmwc,2^16,2,,,-7 -300 500,folded,>0
swb-i,2^24,24,10,,,previous-digit,(m-1)/48
";

/// Each jump, and the outputs that are taken before it. A new state of subtract-with-borrow is not yet on its cycle.
const JUMPS: [(&str, u32); 8] =
    [("0", 0), ("1", 0), ("6", 0), ("27", 0), ("m*b+5", 0), ("-1", 99), ("-50", 99), ("-2^70", 0)];

#[test]
fn a_chosen_jump_goes_as_far_as_skip_does() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let (header, rows) = TABLE.split_once('\n').unwrap();
    let [mut expected, mut modules, mut rust, mut includes, mut c, mut python, mut js] = [const { String::new() }; 7];
    for (place, (jump, before)) in JUMPS.into_iter().enumerate() {
        let mut table = format!("name,{header}\n");
        for (index, row) in rows.lines().enumerate() {
            let (name, class) = (format!("j{place}g{index}"), format!("J{place}g{index}Rng"));
            table += &format!("{name},{row}\n");
            let stream = format!("stream --seed 3 --count 30 --skip {before}+({jump})");
            expected += &mwckit(&stream).args(flags(header, row)).text();
            rust += &format!(
                "assert!(j{place}::{name}_rng::self_test()); let mut g = j{place}::{name}_rng::Rng::from_seed(3);
                 for _ in 0..{before} {{ g.next_word(); }} g.jump(); for _ in 0..30 {{ println!(\"{{}}\", g.next_word()); }}\n"
            );
            c += &format!(
                "{{ {name}_rng g; if (!{name}_self_test()) return 1;
                 {name}_seed(&g, 3); {name}_digit(&g, {before}); {name}_jump(&g);
                 for (int i = 0; i < 30; i++) printf(\"%llu\\n\", (unsigned long long){name}_next(&g)); }}\n"
            );
            js += &format!(
                "{{ const {{ {class} }} = await import('./j{place}.mjs'); assert({class}.selfTest()); const g = new {class}(3);
                 for (let i = 0; i < {before}; i++) g.next(); g.jump(); for (let i = 0; i < 30; i++) console.log(`${{g.next()}}`); }}\n"
            );
            python += &format!(
                "from j{place} import {class}\nassert {class}.self_test()\ng = {class}(3)\n\
                 for _ in range({before}): next(g)\ng.jump()\nfor _ in range(30): print(next(g))\n"
            );
        }
        for extension in ["rs", "h", "py", "mjs"] {
            emit(folder, &table, &format!("--generator --jump {jump}"), &format!("j{place}.{extension}"));
        }
        modules += &format!("mod j{place};\n");
        includes += &format!("#include \"j{place}.h\"\n");
    }
    assert_eq!(run_rust(folder, &format!("{modules}fn main() {{ {rust} }}")), expected);
    assert_eq!(run_c(folder, &format!("{includes}int main(void) {{ {c} }}\n")), expected);
    assert_eq!(run_python(folder, &python), expected);
    assert_eq!(run_node(folder, &js), expected);
}

#[test]
fn ranlux_jumps_by_the_distance_between_the_seeds_of_ranluxpp() {
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), "emit --preset ranlux --generator --lang c --jump 2048*2^96 -o code.h").success();
    let main = "#include \"code.h\"
        int main(void) { ranlux_rng g; ranlux_seed(&g, 7); ranlux_jump(&g);
            for (int i = 0; i < 50; i++) printf(\"%lu\\n\", (unsigned long)ranlux_next(&g)); }\n";
    let expected = mwckit("stream --preset ranlux --seed 7 --skip 2048*2^96 --count 50").text();
    assert_eq!(run_c(folder.path(), main), expected);
    assert_contains(&fs::read_to_string(folder.path().join("code.h")).unwrap(), "// Skips 2^107 outputs.");
}

#[test]
fn narrow_code_steps_in_the_smallest_types() {
    // The generator, then the bytes of a digit, of a step's numbers and of the state.
    for (generator, word, step, state) in [
        ("--family cmwc --base 256 --lag 8 --multiplier 253", 1, 2, 10),
        ("--base 2^16 --multiplier 18000", 2, 4, 4),
        ("--base 10 --multiplier 4", 1, 1, 2),
        ("--preset ranlux", 4, 4, 104),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let period = if generator.contains("--base 10") { "--period 6" } else { "" };
        run_in(folder.path(), &format!("emit {generator} {period} --name g --generator --narrow -o code.h")).success();
        let code = fs::read_to_string(folder.path().join("code.h")).unwrap();
        let body = code.split("g_step(").nth(1).unwrap().split("\n}").next().unwrap();
        assert!(!body.contains("uint64_t") && body.contains("g_wide") == (step > word), "{body}");
        let main = "#include \"code.h\"
            int main(void) { g_rng g; g_seed(&g, 7);
                printf(\"%d %d %d %d\\n\", (int)sizeof(g_word), (int)sizeof(g_wide), (int)sizeof g, g_self_test());
                for (int i = 0; i < 50; i++) printf(\"%lu\\n\", (unsigned long)g_next(&g)); }\n";
        let stream = mwckit(&format!("stream {generator} --seed 7 --count 50")).text();
        assert_eq!(run_c(folder.path(), main), format!("{word} {} {state} 1\n{stream}", 2 * word));
    }
}

#[test]
fn narrow_constants_have_the_smallest_type_that_holds_every_row() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    for (multipliers, bits) in [([3, 255], 8), ([256, 3], 16), ([3, 1 << 16], 32), ([3, 1_u64 << 32], 64)] {
        let [first, last] = multipliers;
        let table = format!("base,multiplier,period\n2^40,{first},>0\n2^40,{last},>0\n");
        for extension in ["rs", "h", "mjs"] {
            emit(folder, &table, "--narrow --name all", &format!("all.{extension}"));
            emit(folder, &table, "--narrow --name one --row 1", &format!("one.{extension}"));
        }
        let expected = format!("{bits} {last} {first}\n");
        let rust = format!(
            "#![allow(dead_code)] mod all; mod one; fn main() {{ let last = all::ALL_MULTIPLIERS[1];
             println!(\"{{}} {{last}} {{}}\", 8 * size_of_val(&last), one::ONE_MULTIPLIER as u{} == one::ONE_MULTIPLIER) }}",
            if first < 256 { 8 } else { 16 }
        );
        assert_eq!(run_rust(folder, &rust), format!("{bits} {last} true\n"));
        let c = "#include \"all.h\"\n#include \"one.h\"\nint main(void) { printf(\"%d %llu %d\\n\",
            8 * (int)sizeof *ALL_MULTIPLIERS, (unsigned long long)ALL_MULTIPLIERS[1], ONE_MULTIPLIER); }\n";
        assert_eq!(run_compiled(folder, "gcc -std=c99", c), expected);
        let js = "import { ALL_MULTIPLIERS as all } from './all.mjs'; import { ONE_MULTIPLIER } from './one.mjs';
            console.log(8 * all.BYTES_PER_ELEMENT, `${all[1]}`, ONE_MULTIPLIER);";
        assert_eq!(run_node(folder, js), expected);
    }
}

#[test]
fn the_cpp_class_is_a_uniform_random_bit_generator() {
    let folder = tempfile::tempdir().unwrap();
    let table = "name,family,base,lag,multiplier,returns,period
wide,fmc,2^64,3,0xffff1aa1c69c8d92,folded,(m-1)/2
odd,cmwc,2^32-1,7,18782,new-digit,>0
tiny,cmwc,256,8,253,new-digit,>0
decimal,mwc,10,1,7,folded,22
";
    emit(folder.path(), table, "--generator --narrow", "code.hpp");
    let main = r#"#include "code.hpp"
        #include <algorithm>
        #include <cassert>
        #include <cmath>
        #include <random>

        template <std::uniform_random_bit_generator Rng> void check(unsigned long long largest) {
            assert(Rng::self_test() && Rng::min() == 0 && Rng::max() == largest);
            Rng rng(5), copy = rng;
            for (int i = 0; i < 20; i++) printf("%llu\n", (unsigned long long)rng());
            assert(rng != copy);
            copy.discard(20);
            assert(rng == copy);
            rng.seed();
            assert(rng == Rng() && rng == Rng(0));
            double die = 0, squares = 0;
            for (int i = 0; i < 10000; i++) {
                die += std::uniform_int_distribution<int>(1, 6)(rng);
                squares += std::pow(std::normal_distribution<double>()(rng), 2);
            }
            assert(std::abs(die / 10000 - 3.5) < 0.1 && std::abs(squares / 10000 - 1) < 0.1);
            int cards[] = {1, 2, 3, 4, 5, 6, 7, 8, 9};
            std::shuffle(cards, cards + 9, rng);
            assert(!std::is_sorted(cards, cards + 9));
        }

        int main() {
            check<WideRng>(~0ull), check<OddRng>(0xfffffffe), check<TinyRng>(255);
            static_assert(DecimalRng::max() == 15);
            // Equal states whose rings start at different places.
            TinyRng early, late;
            early.jump(), early(), late(), late.jump();
            assert(early == late);
            WideRng rng;
            assert(!rng.set_state({0, 0, 0}, 0) && rng == WideRng() && rng.set_state({1, 2, 3}, 5) && rng() == 6);
        }
    "#;
    let (header, rows) = table.strip_prefix("name,").unwrap().split_once('\n').unwrap();
    let stream =
        |row: &str| mwckit("stream --seed 5 --count 20").args(flags(header, row.split_once(',').unwrap().1)).text();
    let expected: String = rows.lines().take(3).map(stream).collect();
    assert_eq!(run_compiled(folder.path(), "g++ -std=c++20 -x c++", main), expected);
}
