//! Tables in Markdown and LaTeX.

use crate::input::{open, rows};

fn cells(text: &str) -> Vec<String> {
    rows(&open(text, &[]).unwrap()).iter().map(|row| row.cells().join("¦")).collect()
}

#[test]
fn markdown_loses_its_escapes_and_its_emphasis() {
    let text = r#"# Results
Some prose, with a comma.

| name | **base** | `a` |
|:--|--:|--:|
| a\|b\\ \_\# | 2<sup>16</sup> | **18000** |
| "x |  | `0x9069` |

More prose.

| test | result |
|---|---|
| gap | 7 |
"#;
    assert_eq!(cells(text), [r"a|b\ _#¦2¹⁶¦18000", "\"x¦¦0x9069"]);
    assert!(open(text, &[]).unwrap().summary().contains("no part of the table: lines 11 and 13"));
}

#[test]
fn latex_loses_its_commands() {
    let text = r"\begin{table}[t]
\caption{Multipliers}
\begin{tabular}{@{}lrr@{}} \toprule
\textbf{Name} & \multicolumn{1}{c}{Base $b$} & $a$ \\ \midrule
\multicolumn{3}{l}{Small ones} \\
% 1 & 2 & 3 \\
\&\_\%\#\$\{\}\textbackslash{}\textbar{}\textasciicircum{}\textasciitilde{}\textless{}-{}- & $2^{32}-1$ & 18\,000 \\[2pt]
\cmidrule(lr){2-3}
{}[1] & 2$^{16}$ &
  \texttt{0x9069}~\cite{kiss} \\ x & & $3\cdot b^{r-1}$
\end{tabular}
Text & more.
\end{table}
";
    assert_eq!(cells(text), [r"&_%#${}\|^~<--¦2^32-1¦18 000", "[1]¦2¹⁶¦0x9069", "x¦¦3*b^(r-1)"]);
    assert_eq!(cells(r"\begin{tabular}{rr} b & a \\ 10 & 7 \\ 10 & 4 \end{tabular}"), ["10¦7", "10¦4"]);
    assert_eq!(cells("\\begin{tabular}{r}\nmultiplier \\\\\n7 \\\\\n4 \\\\\n\\end{tabular}\n"), ["7", "4"]);
}

#[test]
fn the_rules_of_a_grid_do_not_end_it() {
    assert_eq!(cells("+----+---+\n| b  | a |\n+====+===+\n| 10 | 7 |\n+----+---+\n| 10 | 4 |\n"), ["10¦7", "10¦4"]);
}

#[test]
fn a_blank_cell_in_aligned_text_moves_no_other() {
    let text = "base  lag  a      period\n2^32       18000  589823999\n2^32  2    18000\n2^32  2    18000  5\n";
    let checked: Vec<_> = rows(&open(text, &[]).unwrap()).iter().map(|row| row.check()).collect();
    assert!(checked[0].as_ref().unwrap_err().to_string().contains("line 2: a cell is blank"));
    assert_eq!(checked[1..], [Ok(()), Ok(())]);
}

#[test]
fn a_sign_in_the_heading_of_the_period_is_not_dropped() {
    assert!(open("b,a,Period ≈\n2^16,18000,2^29", &[]).unwrap_err().contains("put the sign into each cell"));
}
