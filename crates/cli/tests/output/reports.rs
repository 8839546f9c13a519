//! A report calls nothing a true claim that nobody claimed.

use crate::harness::{assert_contains, run_with};

fn report(table: &str) -> String {
    run_with("report -", table).success().stdout
}

#[test]
fn rows_without_a_claim_are_counted_as_such() {
    // 18001 * 2^16 - 1 is a multiple of 3, and 18003 * 2^16 - 1 of 53.
    for format in ["csv", "json", "table"] {
        let audit = run_with(&format!("verify - --base 2^16 --format {format}"), "18001\n18002\n18003\n").success();
        let html = report(&audit.stdout);
        assert_contains(&html, "<h1>Audit of 3 generators, with no claim</h1>");
        assert_contains(&html, "<b>2</b> with a composite modulus");
        assert_eq!(html.matches("<td>no claim</td>").count(), 3, "{format}");
        assert!(!html.contains("class=\"true\""), "{format}");
    }
}

#[test]
fn a_claim_is_told_by_whichever_columns_the_table_has() {
    for table in [
        "name,verdict,holds\na,true,true\nb,true,\nc,unknown,\n",
        "name,verdict,period,primality\na,true,22,\nb,true,,\nc,unknown,,prime\n",
        "name,verdict,period,primality,seed_period\na,true,,,22\nb,true,,,\nc,unknown,5,,\n",
        "name,verdict,reason\na,true,m is prime\nb,true,nothing is claimed; m is prime\nc,unknown,\n",
    ] {
        let html = report(table);
        for part in ["3 generators, with 2 claims", "<b>1</b> true", "<b>1</b> unknown", "<td>b</td><td>no claim</td>"]
        {
            assert_contains(&html, part);
        }
    }
}
