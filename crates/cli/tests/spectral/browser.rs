//! Reports in headless Chromium: `$CHROMIUM`, or `chromium` on the path.
#![cfg(unix)]

use std::os::unix::fs::MetadataExt;
use std::process::Command;

use serde_json::{Value, json};

use crate::harness::{Runs, data, mwckit, records};
use crate::report::report;

const FLAGS: &str = "--headless --window-size=1280,1000 --disable-gpu --disable-quic --no-first-run --disable-background-networking \
    --disable-component-update --disable-sync --dump-dom";

const HELPERS: &str = r"
    const all = (selector) => [...document.querySelectorAll(selector)];
    const texts = (selector) => all(selector).map((element) => element.textContent);
    const column = (n) => texts(`#rows tbody tr:not([hidden]) td:nth-child(${n})`);
    const sorted = (n) => (all('#rows th button')[n - 1].click(), column(n));
    const filtered = (query) => {
        const input = document.querySelector('#rows input');
        input.value = query;
        input.dispatchEvent(new Event('input'));
        return column(1);
    };";

/// Loads the page, lets its script run, and returns the value of a JavaScript expression.
fn evaluate(html: &str, expression: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("report.html");
    let answer = format!("document.body.textContent = '@@' + JSON.stringify({expression}) + '@@'");
    std::fs::write(&page, format!("{html}<script type=module>{HELPERS}{answer}</script>")).unwrap();

    let mut chromium = Command::new("timeout");
    chromium.arg("120").arg(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    chromium.args(FLAGS.split_whitespace()).arg(format!("--user-data-dir={}/profile", folder.path().display()));
    // Chromium does not start as root with its sandbox.
    chromium.args((page.metadata().unwrap().uid() == 0).then_some("--no-sandbox"));
    let dom = chromium.arg(format!("file://{}", page.display())).text();
    let text = dom.split("@@").nth(1).unwrap().replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&");
    serde_json::from_str(&text).unwrap_or_else(|_| panic!("the script failed in: {dom}"))
}

#[test]
fn a_search_sorts_exactly_and_filters() {
    // A double holds none of these multipliers, and cannot tell them apart.
    let multipliers: Vec<String> = (0..20).map(|i| (0xff6da236274e252e_u64 + i).to_string()).collect();
    let html = report(&format!("multiplier\n{}\n", multipliers.join("\n")), "");
    let seen = evaluate(
        &html,
        &format!(
            "[sorted(1), sorted(1), sorted(2).map(Number), filtered('{}'), texts('#rows output'),
            all('figure svg').map((svg) => svg.clientHeight > 200), performance.getEntriesByType('resource')]",
            multipliers[7]
        ),
    );
    assert_eq!(seen[0], json!(multipliers));
    assert_eq!(seen[1], json!(Vec::from_iter(multipliers.iter().rev())));
    let scores = seen[2].as_array().unwrap();
    assert!(scores.len() == 20 && scores.is_sorted_by_key(|score| score.as_f64().unwrap()), "{scores:?}");
    assert_eq!(
        seen.as_array().unwrap()[3..],
        [json!([multipliers[7]]), json!(["1 of 20 rows"]), json!([true, true]), json!([])]
    );
}

#[test]
fn text_from_the_input_stays_text() {
    let markup = "</td></text></svg></title><img src=x onerror=document.title=1><script>document.title=1</script>&lt;'";
    let probe = "[document.title, all('img').length, all('script').length, column(1), texts('#rows th')[1]]";
    let list = format!("name,{markup},multiplier\n{markup},x,12345\n");
    let seen = evaluate(&mwckit("report - --title").arg(markup).run_with(list).success().stdout, probe);
    assert_eq!(seen, json!([markup, 0, 2, [markup], markup]));
}

#[test]
fn an_audit_shows_its_verdicts_and_reasons() {
    let claims = "name,base,multiplier,period\n=right,10,7,22\n<i>wrong</i>,10,7,68\n";
    let audit = mwckit("verify - --format csv").run_with(claims).expect(1, "").bytes;
    let audit = String::from_utf8(audit).unwrap();
    let seen = evaluate(&report(&audit, ""), "[texts('.tiles li'), column(1), column(2), texts('#false td')]");
    assert_eq!(seen[0], json!(["1 true", "1 false", "0 unknown", "2 with a composite modulus"]));
    assert_eq!([&seen[1], &seen[2]], [&json!(["=right", "<i>wrong</i>"]), &json!(["true", "false"])]);
    assert_eq!(seen[3], json!(["<i>wrong</i>", "68", "22", "proved", records(&audit)[1]["reason"]]));
}

#[test]
fn a_combined_audit_fits_1280_pixels() {
    let audit = mwckit("verify --format csv").arg(data("claims-combined.csv")).run().expect(1, "").stdout;
    let overflows = "all('html, .scroll').map((box) => box.scrollWidth - box.clientWidth)";
    assert_eq!(evaluate(&report(&audit, ""), &format!("[innerWidth, {overflows}]")), json!([1280, [0, 0, 0]]));
}
