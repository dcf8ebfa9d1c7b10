// A look-up's table as CSV or LaTeX. Whatever a cell holds stays text there.

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const LATEX = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  "∞": "$\\infty$",
  // After a row's \\, a bracket or a star would be read as its argument.
  "[": "{[}",
  "]": "{]}",
  "*": "{*}",
};

function csvCell(cell) {
  if (cell === "∞") return "inf";
  // A leading apostrophe keeps a spreadsheet from running the cell as a formula.
  const text = /^(\s*[=+\-@]|[\t\r])/.test(cell) && !NUMBER.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function latexCell(cell) {
  if (NUMBER.test(cell)) return cell.replace(/^-/, () => "$-$");
  return cell.replace(/\s+/g, " ").replace(/[&%$#_{}\\~^<>|∞[\]*]/g, (special) => LATEX[special] ?? `\\${special}`);
}

export function asCsv({ header, rows }) {
  return [header, ...rows].map((row) => `${row.map(csvCell).join(",")}\n`).join("");
}

export function asLatex({ title, header, rows }) {
  const line = (row) => `${row.map(latexCell).join(" & ")} \\\\`;
  return [
    "\\begin{table}[ht]",
    "\\centering",
    `\\caption{${latexCell(title)}}`,
    `\\begin{tabular}{l${"r".repeat(header.length - 1)}}`,
    "\\hline",
    line(header),
    "\\hline",
    ...rows.map(line),
    "\\hline",
    "\\end{tabular}",
    "\\end{table}\n",
  ].join("\n");
}
