//! Help, messages and progress in a terminal of 80 columns.

use std::fs;

use crate::harness::{Runs, assert_contains, bash, run, run_in};

/// Runs a command in such a terminal, and presses Ctrl-C once a bar is shown.
const TERMINAL: &str = r#"
import contextlib, os, pty, sys
child, terminal = pty.fork()
if child == 0:
    os.execvp("bash", ["bash", "-c", "stty cols 80 rows 50; TERM=xterm exec timeout --foreground 100 " + sys.argv[1]])
shown, is_stopped = b"", False
with contextlib.suppress(OSError):
    while chunk := os.read(terminal, 4096):
        shown += chunk
        if b"%  " in shown and not is_stopped:
            is_stopped = os.write(terminal, b"\x03") == 1
sys.stdout.buffer.write(shown)
"#;

fn on_terminal(command: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    bash(folder.path(), r#"python3 -c "$0" "$1""#).args([TERMINAL, command]).text().replace("\r\n", "\n")
}

fn assert_fits(text: &str) {
    for line in text.lines() {
        assert!(line.chars().count() <= 80, "{line}");
    }
}

fn words(text: &str) -> Vec<&str> {
    text.split_whitespace().collect()
}

/// Returns how many commands there are, this one and those below it.
fn check_help(command: &str) -> usize {
    assert_fits(&run(&format!("{command} -h")).success().stdout);
    let help = run(&format!("{command} --help")).success().stdout;
    assert_fits(&help);
    let listed = help.split_once("Commands:\n").map_or("", |(_, listed)| listed);
    let lines = listed.lines().take_while(|line| !line.is_empty()).filter(|line| !line.starts_with("   "));
    let names = lines.filter_map(|line| line.split_whitespace().next()).filter(|name| *name != "help");
    1 + names.map(|name| check_help(&format!("{command} {name}"))).sum::<usize>()
}

#[test]
fn the_help_of_every_command_fits() {
    assert!(check_help("") > 16);
    assert_fits(&run("").expect(2, "Commands:").stderr);
}

#[cfg(target_os = "linux")]
#[test]
fn help_to_a_full_disk_is_an_error() {
    for flags in ["--help", "search -h", "help verify", "--version"] {
        bash(&std::env::temp_dir(), &format!("mwckit {flags} >/dev/full")).run().refused("cannot write");
    }
}

#[test]
fn a_message_is_wrapped_only_on_a_terminal() {
    for command in ["presets --columns none", "search --format none"] {
        let logged = run(command).expect(2, "choose").stderr;
        assert!(logged.lines().next().unwrap().len() > 80);
        let shown = on_terminal(&format!("mwckit {command}"));
        assert_fits(&shown);
        assert_eq!(words(&shown), words(&logged));
    }
}

#[test]
fn the_bar_leaves_room_for_the_echo_of_ctrl_c_and_is_erased() {
    // The first stops in order, and the second is ended at once.
    for command in ["search --lag 8 --all --threads 1 -o out", "emit --preset cmwc42658 --lang c"] {
        let shown = on_terminal(&format!("mwckit {command}"));
        let (bars, after) = shown.rsplit_once("\r\u{1b}[K").unwrap_or_else(|| panic!("{shown:?}"));
        assert!(bars.contains('░') && !after.contains('░'), "{shown:?}");
        for bar in bars.split(['\r', '\n']).filter(|line| line.contains('░')) {
            // There is room for a second Ctrl-C too.
            assert_fits(&(bar.replace("\u{1b}[K", "").replace("^C", "") + "^C^C"));
        }
    }
}

#[test]
fn new_says_what_it_wrote_and_its_advice_runs() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path();
    let new = "new --word-bits 16 --state-bits 32 --name 'My dice'";
    let mut outputs = Vec::new();
    for (file, program, script) in [
        ("dice.rs", "LOAD\nfn main() { SEED println!(\"{}\", DRAW); }", "rustc --edition 2021 use -o a && ./a"),
        ("dice.h", "#include <stdio.h>\nLOAD\nint main() { SEED printf(\"%d\\n\", DRAW); }", "cc -xc use -o a && ./a"),
        (
            "dice.hpp",
            "#include <stdio.h>\nLOAD\nint main() { SEED printf(\"%d\\n\", DRAW); }",
            "c++ -xc++ use -o a && ./a",
        ),
        ("dice.py", "LOAD\nSEED\nprint(DRAW)", "python3 use"),
    ] {
        let said = run_in(folder, &format!("{new} -o {file}")).success().stderr;
        assert_contains(&said, &format!("Wrote {file}."));
        let code: Vec<&str> = said.lines().last().unwrap().split('`').skip(1).step_by(2).collect();
        let program = program.replace("LOAD", code[0]).replace("SEED", code[1]).replace("DRAW", code[2]);
        fs::write(folder.join("use"), program).unwrap();
        outputs.push(bash(folder, script).text());
    }
    assert!(outputs[0].trim().parse::<u16>().is_ok() && outputs.iter().all(|output| *output == outputs[0]));
    assert!(!run(&format!("{new} --lang c -o -")).success().stderr.contains("Wrote"));
}
