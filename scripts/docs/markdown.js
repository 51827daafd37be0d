export const tableRow = (cells) => `| ${cells.map((cell) => String(cell).replaceAll('|', '\\|')).join(' | ')} |`;
export const tableHead = (names) => `${tableRow(names)}\n|${'---|'.repeat(names.length)}`;
export const table = (names, rows) => [tableHead(names), ...rows.map(tableRow)].join('\n');

/** The page with `text` between its marks `<!-- NAME -->` and `<!-- /NAME -->`. */
export function withSection(page, name, text) {
  const [open, close] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
  if (!page.includes(open) || !page.includes(close)) throw new Error(`The page lacks ${open} or ${close}.`);
  return `${page.slice(0, page.indexOf(open))}${open}\n${text}\n${page.slice(page.indexOf(close))}`;
}
