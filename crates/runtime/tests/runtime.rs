//! The runner, the lock and the comparison of paths.

use std::fs;
use std::time::Duration;

use mwckit_runtime::{Journal, JournalError, is_same_file, printable, with_pipeline};

#[test]
fn results_keep_their_order_when_early_tasks_are_slow() {
    for threads in [0, 1, 5] {
        let work = |task: u64| {
            std::thread::sleep(Duration::from_millis(20u64.saturating_sub(4 * task)));
            task * task
        };
        let squares = with_pipeline(threads, work, |pipeline| {
            (0..40).for_each(|task| pipeline.push(task));
            Vec::from_iter(std::iter::from_fn(|| pipeline.pop(Duration::from_secs(60))))
        });
        assert_eq!(squares.unwrap(), Vec::from_iter((0..40).map(|task| task * task)));
    }
}

#[test]
fn a_journal_has_one_holder_and_spares_other_files() {
    let folder = tempfile::tempdir().unwrap();
    let checkpoint = folder.path().join("state");
    let rows = folder.path().join("state.rows");
    let held = Journal::open(&checkpoint, b"mark").unwrap();
    assert!(matches!(Journal::open(&folder.path().join("./state"), b"mark"), Err(JournalError::InUse)));
    drop(held);
    assert!(!rows.exists());

    for (content, is_ours) in [("mark and more", true), ("ma", true), ("my notes", false)] {
        fs::write(&rows, content).unwrap();
        assert_eq!(Journal::open(&checkpoint, b"mark").is_ok(), is_ours, "{content}");
        assert_eq!(fs::read_to_string(&rows).unwrap(), content);
    }
    assert!(matches!(Journal::open(folder.path(), b"mark"), Err(JournalError::NotAFile)));
}

#[test]
fn the_owner_frees_a_journal_that_a_forked_child_still_has_open() {
    let folder = tempfile::tempdir().unwrap();
    let checkpoint = folder.path().join("state");
    fs::write(Journal::path_of(&checkpoint), "mark").unwrap();
    let held = Journal::open(&checkpoint, b"mark").unwrap();
    // A fork, like this copy, shares the open file and so its lock.
    let _inherited = held.file().try_clone().unwrap();
    drop(held);
    Journal::open(&checkpoint, b"mark").unwrap();
}

#[cfg(unix)]
#[test]
fn a_file_is_known_by_every_spelling_before_and_after_it_exists() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    fs::create_dir(at("d")).unwrap();
    std::os::unix::fs::symlink("d/f", at("link")).unwrap();
    std::os::unix::fs::symlink("d", at("folder")).unwrap();
    for _ in 0..2 {
        assert!(["d/../d/f", "link", "folder/f"].iter().all(|name| is_same_file(&at("d/f"), &at(name))));
        assert!(!is_same_file(&at("d/f"), &at("f")));
        fs::write(at("d/f"), "").unwrap();
    }
    fs::hard_link(at("d/f"), at("hard")).unwrap();
    assert!(is_same_file(&at("link"), &at("hard")));
    assert!(!is_same_file("/dev/null".as_ref(), "/dev/null".as_ref()));
}

#[test]
fn control_characters_are_spelt_out() {
    assert_eq!(printable("a\u{1b}[2J\r\u{9b}\u{7f}é\n"), "a\\u001b[2J\\u000d\\u009b\\u007fé\n");
}
