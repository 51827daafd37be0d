import { utils, write } from '@e965/xlsx';
import { zipSync } from 'fflate';

/** `files` maps each name to its text or bytes. */
export function zipOf(files, level = 6) {
  const entries = Object.entries(files).map(([name, content]) => [name, new Uint8Array(Buffer.from(content))]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { level, mtime: '2024-03-01T12:00:00' }));
}

const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('"', '&quot;').replaceAll('<', '&lt;');
const isMarkup = (cell) => typeof cell === 'string' && cell.startsWith('<');

const linksOf = (...links) =>
  `<Relationships>${links.map(([type, target]) => `<Relationship Id="${type}" Type="http://example.org/${type}" Target="${target}"/>`).join('')}</Relationships>`;

/**
 * An xlsx workbook of one sheet, with no addresses on its cells. A cell is a text, a number or its own markup. The
 * style numbered n has the nth of `formats`, each a code or the number of a built-in one.
 */
export function xlsxFrom(rows, { formats = [], settings = '', strings = '', after = '' } = {}) {
  const cellOf = (cell) => {
    if (isMarkup(cell)) return cell;
    return typeof cell === 'number' ? `<c><v>${cell}</v></c>` : `<c t="inlineStr"><is><t>${escaped(cell)}</t></is></c>`;
  };
  const ids = formats.map((format, at) => (typeof format === 'number' ? format : 164 + at));
  const codes = formats.map((format, at) =>
    ids[at] === format ? '' : `<numFmt numFmtId="${ids[at]}" formatCode="${escaped(format)}"/>`,
  );
  const data = rows.map((row) => `<row>${row.map(cellOf).join('')}</row>`).join('');
  return zipOf({
    '_rels/.rels': linksOf(['officeDocument', '/xl/book.xml']),
    'xl/_rels/book.xml.rels': linksOf(
      ['worksheet', 'Data.xml'],
      ['styles', 'styles.xml'],
      ['sharedStrings', 'texts.xml'],
    ),
    'xl/book.xml': `<x:workbook>${settings}<x:sheets><x:sheet name="Data" r:id="worksheet"/></x:sheets></x:workbook>`,
    'xl/styles.xml': `<styleSheet><numFmts>${codes.join('')}</numFmts><cellXfs>${[0, ...ids].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`,
    'xl/texts.xml': `<sst>${strings}</sst>`,
    'xl/data.xml': `<?xml version="1.0"?>\n<worksheet><sheetData>${data}</sheetData>${after}</worksheet>`,
  });
}

export const odsCell = (attributes, shown = '') =>
  `<table:table-cell ${attributes}><text:p>${shown}</text:p></table:table-cell>`;

/** An ods workbook of one sheet. A row is its own markup, or a list of texts and the markup of cells. */
export function odsFrom(rows) {
  const cellOf = (cell) => (isMarkup(cell) ? cell : odsCell('office:value-type="string"', escaped(cell)));
  const rowOf = (row) => (isMarkup(row) ? row : `<table:table-row>${row.map(cellOf).join('')}</table:table-row>`);
  return zipOf({
    mimetype: 'application/vnd.oasis.opendocument.spreadsheet',
    'content.xml': `<office:document-content><office:spreadsheet><table:table table:name="Data">${rows.map(rowOf).join('')}</table:table></office:spreadsheet></office:document-content>`,
  });
}

/** A workbook of one sheet as SheetJS writes it. A cell is a value, or { t, v, z }. */
export function workbookOf(rows, bookType = 'xls', properties = {}) {
  const book = utils.book_new(utils.aoa_to_sheet(rows), 'Data');
  return write({ ...book, Workbook: { WBProps: properties } }, { type: 'buffer', bookType });
}
