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
