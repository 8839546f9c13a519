//! `scripts/slurm-search` against mocks of `sbatch`, `scontrol` and `scancel`. `just slurm` uses a real Slurm.

mod harness;

use std::fs;
use std::os::unix::fs::PermissionsExt;

use harness::{Run, Runs, assert_contains, bash, repository, run};
use tempfile::TempDir;

const SEARCH: &str = "--base 2^32 --to 2^32-2^14 --top 3";

/// `sbatch` keeps job N's arguments and script in `jobs/`, and refuses the job whose name is `$REFUSE`.
const MOCKS: [(&str, &str); 3] = [
    (
        "sbatch",
        r#"[[ " $* " != *" --job-name=$REFUSE "* ]] || exit 1
        id=$(($(ls jobs | wc -l) / 2 + 1))
        printf '%s\n' "$@" >jobs/$id.args
        cat >jobs/$id.sh
        echo "$id${CLUSTER:+;$CLUSTER}""#,
    ),
    ("scontrol", r#"[[ $1 == --clusters=tiny ]] && echo 'MaxArraySize = 1' || echo "$CONFIG""#),
    ("scancel", r#"echo "$@" >cancelled"#),
];

struct Cluster(TempDir);

impl Cluster {
    fn new() -> Self {
        let folder = TempDir::new().unwrap();
        ["bin", "jobs", "tmp"].iter().for_each(|name| fs::create_dir(folder.path().join(name)).unwrap());
        for (name, text) in MOCKS {
            let path = folder.path().join("bin").join(name);
            fs::write(&path, format!("#!/usr/bin/env bash\n{text}\n")).unwrap();
            fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
        }
        Self(folder)
    }

    fn shell(&self, line: &str) -> Run {
        let script = format!("unset MWCKIT ${{!SBATCH_@}} ${{!SLURM_@}}; PATH=$PWD/bin:$SCRIPTS:$PATH\n{line}");
        let mut command = bash(self.0.path(), &script);
        command.env("SCRIPTS", repository().join("scripts")).env("TMPDIR", self.0.path().join("tmp")).run()
    }

    fn submit(&self, arguments: &str) -> Run {
        self.shell(&format!("slurm-search {arguments}"))
    }

    fn read(&self, name: &str) -> Option<String> {
        fs::read_to_string(self.0.path().join(name)).ok()
    }

    fn count(&self, folder: &str) -> usize {
        fs::read_dir(self.0.path().join(folder)).unwrap().count()
    }

    fn jobs(&self) -> usize {
        self.count("jobs") / 2
    }

    /// The arguments of the last array and of its merge.
    fn arguments(&self) -> [String; 2] {
        [1, 0].map(|back| self.read(&format!("jobs/{}.args", self.jobs() - back)).unwrap().replace('\n', " "))
    }

    /// Runs both tasks of the last array, and then its merge.
    fn run_jobs(&self) -> Run {
        let (array, merge) = (self.jobs() - 1, self.jobs());
        self.shell(&format!("for i in 0 1; do SLURM_ARRAY_TASK_ID=$i bash jobs/{array}.sh; done; bash jobs/{merge}.sh"))
    }
}

#[test]
fn the_jobs_give_the_rows_of_one_run_in_a_folder_of_any_name() {
    let cluster = Cluster::new();
    cluster.submit(&format!("2 '100%a $x' -- {SEARCH}")).success();
    let [array, merge] = cluster.arguments();
    assert_contains(&array, "/100%%a $x/shard-%a.log");
    assert_contains(&merge, "/100%%a $x/merge.log");
    assert_contains(&merge, "--dependency=afterany:1 ");
    cluster.run_jobs().success();
    assert_eq!(cluster.read("100%a $x/result.csv"), Some(run(&format!("search {SEARCH} --format csv")).stdout));
    assert_eq!(cluster.count("tmp"), 0);
}

#[test]
fn a_folder_serves_one_search() {
    let cluster = Cluster::new();
    let refuses_others = || {
        let jobs = cluster.jobs();
        cluster.submit(&format!("2 out -- {SEARCH} --rank min")).refused("another search");
        cluster.submit(&format!("3 out -- {SEARCH}")).refused("another search");
        assert_eq!(cluster.jobs(), jobs);
    };
    cluster.submit(&format!("2 out -- {SEARCH}")).success();
    refuses_others();
    cluster.run_jobs().success();
    cluster.submit("2 out -- --top 3 --base 4294967296 --to b-2^14 --threads 1").success();
    cluster.run_jobs().success();
    // Each kind of file is enough to tell.
    for lost in ["out/search.txt", "out/shard-*.checkpoint", "out/shard-*.csv"] {
        cluster.shell(&format!("rm {lost}")).success();
        refuses_others();
    }
}

#[test]
fn the_merge_publishes_no_shards_of_another_search() {
    let cluster = Cluster::new();
    cluster.shell("echo 4294967118 >list; slurm-search 2 out -- --base 2^32 --multipliers-file list").success();
    cluster.shell("echo 4294966893 >>list").success();
    cluster.run_jobs().expect(2, "nothing was merged");
    assert_eq!(cluster.read("out/result.csv"), None);
}

#[test]
fn bad_flags_are_refused_before_anything_is_queued() {
    let cluster = Cluster::new();
    for flags in ["-o a.csv", "-oa.csv", "--format json", "--checkpoint c", "--shard 0/2", "--count 5", "--estimate"] {
        cluster.submit(&format!("2 out -- {SEARCH} {flags}")).refused("does not start");
    }
    for (arguments, cause) in [
        ("2 out -- --base 1", "base"),
        ("2 out -- --help", "does not start"),
        ("2 out --array=0-9 --", "leave out --array"),
        ("2 out -va0-9 --", "leave out -a"),
        ("2 out --wrap true --", "leave out --wrap"),
        ("2 out script.sh --", "no option of sbatch"),
        ("2 out -A -- --count 1", "needs a value"),
        ("2 out -c0 --", "needs a number of CPUs"),
        ("2 out --cpus-per-task --", "needs a number of CPUs"),
        ("2 out --time=5", "Usage"),
        ("0 out --", "Usage"),
        (r"2 'a\b' --", "backslash"),
        ("2 bin/sbatch --", "no folder"),
    ] {
        cluster.submit(arguments).refused(cause);
    }
    assert_eq!((cluster.jobs(), cluster.count("tmp"), cluster.count(".")), (0, 0, 3));
}

#[test]
fn the_array_fits_the_clusters_limits() {
    let cluster = Cluster::new();
    let submit =
        |config: &str, start: &str| cluster.shell(&format!("CONFIG='{config}' slurm-search {start} -- {SEARCH}"));
    submit("", "1002 out").refused("at most 1001 tasks");
    submit("MaxArraySize            = 4", "5 out").refused("MaxArraySize");
    submit("MaxArraySize = 9\nSchedulerParameters = defer,max_array_tasks=4", "5 out").refused("max_array_tasks");
    submit("", "2 out -Mbig,tiny").refused("at most 1 tasks");
    submit("", "18446744073709551617 out").refused("MaxArraySize");
    assert_eq!(cluster.jobs(), 0);
    submit("MaxArraySize = 2000", "2000 out").success();
    assert_contains(&cluster.arguments()[0], "--array=0-1999 ");
}

#[test]
fn the_merge_runs_where_the_array_does() {
    let cluster = Cluster::new();
    for (options, shared) in [
        ("-Aacct -pbig -Mfar -t5 -c8", "-Aacct -pbig -Mfar -t5"),
        ("-A acct -k -p big -M far -J -pname -t 5", "-A acct -p big -M far -t 5"),
        ("--account=acct --mem 1G --clusters=far --time=1:00:00", "--account=acct --clusters=far --time=1:00:00"),
        ("--acco acct --exclusive --part=big --cluster far --qos q", "--acco acct --part=big --cluster far --qos q"),
        ("-vQAacct -Hp big --job-name -tname", "-Aacct -p big"),
    ] {
        cluster.submit(&format!("2 out {options} -- {SEARCH}")).success();
        let [array, merge] = cluster.arguments();
        assert_contains(&merge, &format!("merge.log {shared} --dependency"));
        assert!(array.trim_end().ends_with(&options.replace("-vQA", "-v -A").replace("-Hp", "-H -p")), "{array}");
    }
    cluster.shell(&format!("CLUSTER=far slurm-search 2 out -M near,far -- {SEARCH}")).success();
    assert_contains(&cluster.arguments()[1], "--clusters=far --dependency=afterany:11 ");
}

#[test]
fn the_estimate_is_for_the_cpus_of_a_task() {
    let cluster = Cluster::new();
    for (options, flags, threads) in [
        ("", "", 1),
        ("-c 37", "", 37),
        ("-c5 -vc37", "", 37),
        ("--cpus-per-task=37", "", 37),
        ("--cpus-per-t 37 --cpus-per-gpu=5", "", 37),
        ("-c37", "--threads 3", 3),
        ("-c37", "--threads=3", 3),
    ] {
        cluster.submit(&format!("2 out {options} -- {SEARCH} {flags}")).expect(0, &format!("--threads {threads}\n"));
    }
}

#[test]
fn a_task_runs_a_thread_for_each_of_its_cpus() {
    let cluster = Cluster::new();
    let spy = cluster.0.path().join("bin/spy");
    fs::write(&spy, "#!/usr/bin/env bash\necho \"$*\" >words\nexec mwckit \"$@\"\n").unwrap();
    fs::set_permissions(spy, fs::Permissions::from_mode(0o755)).unwrap();
    for (flags, allocation, threads) in [
        ("", "SLURM_CPUS_PER_TASK=3 SLURM_CPUS_ON_NODE=4", Some("3")),
        ("", "SLURM_CPUS_ON_NODE=4", Some("4")),
        ("", "", None),
        ("--threads 2", "SLURM_CPUS_PER_TASK=3", Some("2")),
    ] {
        cluster.shell(&format!("MWCKIT=spy slurm-search 2 out -- {SEARCH} {flags}")).success();
        cluster.shell(&format!("{allocation} SLURM_ARRAY_TASK_ID=1 bash jobs/{}.sh", cluster.jobs() - 1)).success();
        let words = cluster.read("words").unwrap();
        assert_contains(&words, "--shard 1/2");
        assert_eq!(words.split(' ').skip_while(|word| *word != "--threads").nth(1), threads, "{words}");
    }
}

#[test]
fn a_job_that_sbatch_refuses_leaves_nothing_in_the_queue() {
    let cluster = Cluster::new();
    cluster.shell(&format!("REFUSE=mwckit-search slurm-search 2 out -- {SEARCH}")).refused("did not queue the array");
    assert_eq!((cluster.jobs(), cluster.count("out")), (0, 0));
    cluster.shell(&format!("REFUSE=mwckit-merge slurm-search 2 out -- {SEARCH}")).refused("was cancelled");
    assert_eq!(cluster.read("cancelled").as_deref(), Some("1\n"));
}

#[test]
fn the_manuals_command_is_submitted() {
    let page = std::fs::read_to_string(harness::repository().join("docs/clusters.md")).unwrap();
    let command = page.lines().find_map(|line| line.strip_prefix("scripts/slurm-search ")).unwrap();
    let cluster = Cluster::new();
    cluster.submit(command).success();
    assert_eq!(cluster.jobs(), 2);
}
