//! No command replaces a file that it was not asked to write, or leaves one behind.

use std::fs;
use std::io::Write;
use std::os::unix::fs::symlink;
use std::path::Path;

use crate::harness::{Run, Runs, bash, mwckit, run, run_in, signal};
use crate::{names, wait_until};

/// Every subcommand that has `-o`, with flags that make it run. `IN` is a file that it reads.
const WRITERS: [(&str, &str); 17] = [
    ("new", "--word-bits 16"),
    ("search", "--base 2^32 --multipliers-file IN"),
    ("merge", "IN"),
    ("verify", "IN"),
    ("certify", "IN"),
    ("check", "IN"),
    ("emit", "IN --lang c"),
    ("report", "IN"),
    ("plot scores", "IN --format svg"),
    ("plot pairs", "--preset mwc40 --format svg"),
    ("spectral", "--preset mwc40"),
    ("reproduce", "decimal-cycle"),
    ("presets", ""),
    ("stream", "--preset mwc40 --count 3"),
    ("state", "--preset mwc40 --seed 1"),
    ("test", "--preset fmc256"),
    ("identify", "IN"),
];

fn read(folder: &Path, name: &str) -> String {
    fs::read_to_string(folder.join(name)).unwrap()
}

/// The subcommands below `command` whose help has `-o`.
fn writers(command: &str) -> Vec<String> {
    let help = run(&format!("{command} --help")).success().stdout;
    let Some((_, listed)) = help.split_once("Commands:\n") else {
        return Vec::from_iter(help.contains("-o, --output").then(|| command.trim().to_owned()));
    };
    let lines = listed.lines().take_while(|line| !line.is_empty()).filter(|line| !line.starts_with("   "));
    let names = lines.filter_map(|line| line.split_whitespace().next()).filter(|name| *name != "help");
    names.flat_map(|name| writers(&format!("{command} {name}"))).collect()
}

#[test]
fn no_subcommand_writes_over_its_input_by_any_spelling() {
    let commands = writers("");
    assert!(commands.len() >= WRITERS.len(), "the help shows -o only for {commands:?}");
    for command in commands {
        let flags =
            WRITERS.iter().find(|(name, _)| *name == command).unwrap_or_else(|| panic!("add {command} to WRITERS")).1;
        let scratch = tempfile::tempdir().unwrap();
        let folder = &scratch.path().join("d");
        fs::create_dir(folder).unwrap();
        let making = match command.as_str() {
            "check" => "certify --preset opencv",
            "identify" => "stream --preset opencv --count 9",
            _ => "search --base 2^32 --count 2 --shard 0/1",
        };
        let input = run(making).success().stdout;
        fs::write(folder.join("IN"), &input).unwrap();
        symlink("IN", folder.join("link")).unwrap();
        fs::hard_link(folder.join("IN"), folder.join("hard")).unwrap();

        if flags.contains("IN") {
            for output in ["IN", "../d/IN", "link", "hard"] {
                run_in(folder, &format!("{command} {flags} -o {output}")).refused("would replace IN");
            }
            if command != "merge" {
                let redirected = format!("mwckit {command} {} -o IN < IN", flags.replace("IN", "-"));
                bash(folder, &redirected).run().refused("would replace");
            }
        }
        run_in(folder, &format!("{command} {flags} -o out.py")).success();
        assert_eq!(
            (read(folder, "IN"), names(folder)),
            (input, ["IN", "hard", "link", "out.py"].map(String::from).into())
        );
    }
}

const SAVERS: [&str; 3] =
    ["search --base 2^32 --count 3", "verify list --base 2^16 --primality prime", "certify list --base 2^16"];

#[test]
fn a_checkpoint_spares_its_neighbours_and_is_spared() {
    for command in SAVERS {
        let scratch = tempfile::tempdir().unwrap();
        let folder = &scratch.path().join("d");
        fs::create_dir(folder).unwrap();
        fs::write(folder.join("list"), "18000\n36969\n").unwrap();
        fs::write(folder.join("mine.rows"), "my notes").unwrap();
        symlink("list", folder.join("linked.rows")).unwrap();
        bash(folder, "mkfifo pipe").run().success();
        for (flags, cause) in [
            ("--checkpoint mine", "mine.rows, but that is another file"),
            ("--checkpoint linked", "linked.rows"),
            ("--checkpoint ck -o ck.rows", "would replace ck.rows"),
            ("--checkpoint ck -o ../d/ck", "would replace ck"),
            ("--checkpoint pipe", "no regular file"),
            ("--checkpoint /dev/zero", "no regular file"),
        ] {
            let refused = run_in(folder, &format!("{command} {flags}"));
            assert!(
                refused.status == 2 && (refused.stderr.contains(cause) || refused.stderr.contains("replace list")),
                "{command} {flags}: {}",
                refused.stderr
            );
        }
        assert_eq!([read(folder, "mine.rows"), read(folder, "list")], ["my notes", "18000\n36969\n"]);
        assert_eq!(names(folder), ["linked.rows", "list", "mine.rows", "pipe"]);

        symlink("target", folder.join("dangling")).unwrap();
        run_in(folder, &format!("{command} --checkpoint dangling")).success();
        assert!(folder.join("dangling").is_symlink() && read(folder, "target").contains("checkpoint"), "{command}");
    }
}

/// Three quick rows, and one that takes many minutes.
const CLAIMS: &str = "name,family,base,lag,multiplier,primality
one,mwc,2^16,1,18000,prime
two,mwc,2^16,1,18001,prime
slow,cmwc,2^32,42658,15455296,prime
three,mwc,2^16,1,36969,prime
";

#[test]
fn a_verify_checkpoint_is_locked_and_keeps_finished_rows() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path();
    fs::write(folder.join("claims.csv"), CLAIMS).unwrap();
    let line = "verify claims.csv --checkpoint ck --threads 2 --format csv";
    let kept = || fs::read_to_string(folder.join("ck.rows")).unwrap_or_default().lines().count();
    let child = mwckit(line).current_dir(folder).start();
    wait_until(|| kept() == 4);
    symlink("ck", folder.join("link")).unwrap();
    run_in(folder, "verify claims.csv --checkpoint link").refused("in use by another run");
    signal(&child, "TERM");
    assert_eq!(Run::of(child).status, 143);

    // A row that is judged again would be added again. A torn last line does no harm.
    let journal = read(folder, "ck.rows");
    fs::File::options().append(true).open(folder.join("ck.rows")).unwrap().write_all(b"12ab").unwrap();
    let resumed = run_in(folder, &format!("{line} --time-limit 0"));
    assert_eq!(resumed.column("verdict"), ["true", "false", "unknown", "true"]);
    assert_eq!(read(folder, "ck.rows"), journal);
    assert_eq!(resumed.stdout, run_in(folder, "verify claims.csv --format csv --time-limit 0").stdout);

    // A changed claim, and a changed line of the journal, are judged anew.
    fs::write(folder.join("claims.csv"), CLAIMS.replacen("18000,prime", "18000,safe-prime", 1)).unwrap();
    fs::write(folder.join("ck.rows"), journal.replace("\"holds\":false", "\"holds\":true")).unwrap();
    assert_eq!(
        run_in(folder, &format!("{line} --time-limit 0")).column("verdict"),
        ["true", "false", "unknown", "true"]
    );
    assert_eq!(kept(), 6);
}

#[test]
fn finished_rows_of_version_1_are_not_judged_again() {
    let folder = tempfile::tempdir().unwrap();
    let rows = include_str!("fixtures/finished-v1.checkpoint.rows");
    fs::write(folder.path().join("ck"), include_str!("fixtures/finished-v1.checkpoint")).unwrap();
    fs::write(folder.path().join("ck.rows"), rows).unwrap();
    let line = "verify - --base 2^16 --primality prime --checkpoint ck --format csv";
    let judged = mwckit(line).current_dir(&folder).run_with("18000\n18001\n");
    assert_eq!(
        (judged.column("verdict"), read(folder.path(), "ck.rows").as_str()),
        (vec!["true".into(), "false".into()], rows)
    );
}

#[test]
fn no_temporary_file_outlives_a_signal() {
    for command in [
        "stream --preset cmwc4096 --count 2^24 --skip 2^131000 --format raw",
        "emit --preset cmwc42658 --lang c",
        "reproduce cmwc42658",
        "verify --preset cmwc42658",
        "search --lag 64 --all",
    ] {
        for name in ["INT", "TERM", "KILL"] {
            let folder = tempfile::tempdir().unwrap();
            let child = mwckit(&format!("{command} -o out")).current_dir(&folder).start();
            std::thread::sleep(std::time::Duration::from_millis(200));
            signal(&child, name);
            // Any other status means that the command had ended, or was refused, before the signal came.
            let ended = Run::of(child);
            assert!(matches!(ended.status, -1 | 130 | 143), "{command} {name}: {} {}", ended.status, ended.stderr);
            assert_eq!(names(folder.path()), [""; 0], "{command} {name}");
        }
    }
}

#[test]
fn a_file_system_without_locks_still_gets_its_checkpoint() {
    let folder = tempfile::tempdir().unwrap();
    let no_locks = "#include <errno.h>\nint flock(int file, int operation) { errno = ENOLCK; return -1; }\n";
    fs::write(folder.path().join("no_locks.c"), no_locks).unwrap();
    fs::write(folder.path().join("list"), "18000\n").unwrap();
    bash(folder.path(), "cc -shared -fPIC -o no_locks.so no_locks.c").run().success();
    for (command, name) in SAVERS.iter().zip(["a", "b", "c"]) {
        bash(folder.path(), &format!("LD_PRELOAD=./no_locks.so mwckit {command} --checkpoint {name}")).run().success();
        assert!(folder.path().join(name).exists());
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_path_through_proc_is_the_same_file() {
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), "verify --preset mwc40 --checkpoint saved -o /proc/self/cwd/saved").refused("would replace");
}
