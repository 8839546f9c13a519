//! Each field of each certificate in the fixture is changed in turn.

mod elliptic;

use rug::Integer;
use serde_json::{Value, json};

use crate::{VERSION_1, assert_statuses, check, check_with_gp};

fn records() -> Vec<Value> {
    serde_json::from_str::<Value>(VERSION_1).unwrap()["generators"].as_array().unwrap().clone()
}

fn file(records: impl IntoIterator<Item = Value>) -> String {
    let records = Value::from_iter(records);
    let version = if records.to_string().contains("elliptic") { 2 } else { 1 };
    json!({"format": "mwckit-certificate", "version": version, "generators": records}).to_string()
}

/// With the checksum that the manual defines, so that only the mathematics can object.
fn resealed(mut record: Value) -> Value {
    record.as_object_mut().unwrap().remove("checksum");
    record.sort_all_objects();
    let checksum = record.to_string().bytes().fold(0, |sum, byte| (sum * 256 + u128::from(byte)) % ((1 << 64) - 59));
    record["checksum"] = checksum.to_string().into();
    record
}

/// Copies of `value` that differ in one place and keep its shape, each with the path to that place.
fn variants(value: &Value) -> Vec<(String, Value)> {
    let here = |values: Vec<Value>| values.into_iter().map(|value| (String::new(), value)).collect();
    match value {
        Value::Number(number) => {
            let number = number.as_u64().unwrap();
            here(vec![(number + 1).into(), (number - 1).into(), u32::MAX.into()])
        }
        Value::String(text) => here(match text.parse::<Integer>() {
            Ok(n) => [n.clone() + 1, n.clone() + 2, n * 3 + 6].map(|n: Integer| n.to_string().into()).to_vec(),
            Err(_) => vec![other_word(text).into()],
        }),
        Value::Array(items) => {
            let changed = |index: usize| {
                variants(&items[index]).into_iter().map(move |(path, item)| {
                    let mut copy = value.clone();
                    copy[index] = item;
                    (format!("/{index}{path}"), copy)
                })
            };
            (0..items.len()).flat_map(changed).collect()
        }
        Value::Object(fields) => {
            let changed = |key: &String| {
                let changed = variants(&fields[key]).into_iter().map(|(path, field)| {
                    let mut copy = value.clone();
                    copy[key] = field;
                    (format!("/{key}{path}"), copy)
                });
                changed.collect::<Vec<_>>()
            };
            fields.keys().flat_map(changed).collect()
        }
        Value::Null | Value::Bool(_) => unreachable!("the format has none"),
    }
}

fn other_word(word: &str) -> &str {
    match word {
        "prime" => "safe-prime",
        "safe-prime" => "composite",
        "composite" => "prime",
        "mwc" | "fmc" => "cmwc",
        "cmwc" | "gmwc" => "mwc",
        "awc" => "awc-c",
        "swb-i" => "swb-ii",
        _ => "swb-i",
    }
}

/// The paths of the variants that both checkers accept. They must agree on each.
fn accepted(variants: Vec<(String, Value)>) -> Vec<String> {
    let (paths, records): (Vec<_>, Vec<_>) = variants.into_iter().unzip();
    assert!(!records.is_empty());
    let text = file(records);
    let (ours, theirs) = (check(&text).column("verdict"), check_with_gp(&text));
    assert_eq!(ours.len(), paths.len());
    assert_eq!(theirs.stdout.lines().count() + theirs.stderr.lines().count(), paths.len(), "{}", theirs.stderr);
    let mut accepted = Vec::new();
    for (number, (path, verdict)) in (1..).zip(paths.into_iter().zip(ours)) {
        let by_gp = theirs.stdout.contains(&format!("generator {number}: valid"));
        assert_eq!(verdict == "valid", by_gp, "{path}");
        accepted.extend(by_gp.then_some(path));
    }
    accepted
}

#[test]
fn a_change_to_any_field_fails_in_both() {
    let variants: Vec<_> = records().iter().flat_map(variants).collect();
    assert!(variants.len() > 700);
    assert_eq!(accepted(variants), [""; 0]);
    assert_statuses(&VERSION_1.replacen("\"fmc\"", "\"mwc\"", 1), 1, 1);
}

#[test]
fn with_a_fresh_checksum_only_another_true_witness_passes() {
    assert_statuses(&file(records().into_iter().map(resealed)), 0, 0);
    let variants = records().iter().flat_map(variants).filter(|(path, _)| path != "/checksum").collect::<Vec<_>>();
    let accepted = accepted(variants.into_iter().map(|(path, record)| (path, resealed(record))).collect());
    assert!(accepted.iter().all(|path| path.ends_with("/witness")), "{accepted:?}");
}

#[test]
fn a_missing_step_fails_in_both() {
    let mut variants = Vec::new();
    for record in records() {
        for index in 0..record["steps"].as_array().unwrap().len() {
            let mut copy = record.clone();
            copy["steps"].as_array_mut().unwrap().remove(index);
            variants.push((format!("without step {index} of {}", record["modulus"]), resealed(copy)));
            for side in ["n_minus_1", "n_plus_1"] {
                let mut copy = record.clone();
                if copy["steps"][index].as_object_mut().unwrap().remove(side).is_some() {
                    variants.push((format!("without {side} in {}", record["modulus"]), resealed(copy)));
                }
            }
        }
    }
    assert_eq!(accepted(variants), [""; 0]);
}

#[test]
fn consistent_but_false_statements_fail_in_both() {
    let decimal = |changes: Value| {
        let mut record = records().remove(1);
        record.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
        (changes.to_string(), resealed(record))
    };
    // 2^137 - 1 is a strong pseudoprime to base 2.
    let mut mersenne = records().into_iter().find(|record| record["lag"] == 137).unwrap();
    mersenne["witness"] = "2".into();
    let variants = vec![
        decimal(json!({"period": "44", "period_factors": [["2", 2], ["11", 1]]})),
        decimal(json!({"period": "11", "period_factors": [["11", 1]]})),
        decimal(json!({"period": "22", "period_factors": [["22", 1]]})),
        decimal(json!({"period": "44", "period_factors": [["2", 1], ["2", 1], ["11", 1]]})),
        decimal(json!({"period": "1", "period_factors": []})),
        decimal(json!({"period": "0", "period_factors": []})),
        decimal(json!({"factor": "69"})),
        decimal(json!({"factor": "1"})),
        decimal(json!({"factor": "-3"})),
        ("a strong liar".to_owned(), resealed(mersenne)),
    ];
    assert_eq!(accepted(variants), [""; 0]);
}
