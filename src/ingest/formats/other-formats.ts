import { badInput, type LacunaError } from '../../coverage/errors.js';

const EXPORT = 'Save the table as CSV or Parquet.';
const UNPACK = 'Unpack it, and give the table itself.';
const inPython = (read: string): string => `Convert it in Python: ${read}.to_csv("table.csv", index=False)`;
const inR = (read: string): string => `Convert it in R: write.csv(${read}, "table.csv", row.names = FALSE)`;
const IN_SAS = 'In SAS, export it as CSV, or write a transport file with LIBNAME XPORT.';

/* eslint-disable no-control-regex -- files are told by their first bytes */
/** Each has its signature, its name and the way to convert it. */
const OTHER_FORMATS: [RegExp, string, string][] = [
  [/^\0{12}\xc2\xea\x81\x60/, 'a SAS data set (sas7bdat)', inPython('pandas.read_sas(FILE, encoding="infer")')],
  [/^\0{12}\xc2\xea\x81\x63/, 'a SAS catalog of formats (sas7bcat)', 'Give the table instead.'],
  [/^\*\*COMPRESSED\*\* /, 'a SAS CPORT file', IN_SAS],
  [/^[^]{0,48}SPSS PORT FILE|^[^]{200,500}SPSSPORT/, 'an SPSS portable file (por)', inR('haven::read_por(FILE)')],
  [/^\x1c\0{7}ENCRYPTED/, 'an SPSS file with a password', 'Save it without one.'],
  [/^\x5b\xc6\xd3\xf2/, 'an SPSS file in EBCDIC', 'Open it in SPSS and save it again.'],
  [/^[\x66-\x70][\0-\x02]\x01[^]{1,6}\0/, 'a file of Stata 7 or older', inPython('pandas.read_stata(FILE)')],
  [/^(\xef\xbb\xbf)?(\s|%.*[\r\n])*@relation\s/i, 'an ARFF file', inR('foreign::read.arff(FILE)')],
  [/^RD[ABX][23]\r?\n/, 'an R workspace (RData)', inR('get(load(FILE))')],
  [/^(X\n\0\0\0[\x02\x03]|B\n[\x02\x03]\0\0\0|A\n[23]\n\d{6}\n\d{6}\n)/, 'an R object (rds)', inR('readRDS(FILE)')],
  [/^(ARROW1\0|FEA1\0)/, 'an Arrow or Feather file', inPython('pandas.read_feather(FILE)')],
  [/^\xff{4}[^]{2}\0\0\x10\0\0\0/, 'an Arrow stream', inPython('pyarrow.ipc.open_stream(FILE).read_pandas()')],
  [/^Obj\x01/, 'an Avro file', inPython('polars.read_avro(FILE).to_pandas()')],
  [/^ORC[^]{0,24}[\0-\x08]/, 'an ORC file', inPython('pandas.read_orc(FILE)')],
  [/^PARE[\0-\x08\x0e-\x1f]|^PARE[^]\0\0\0/, 'an encrypted Parquet file', 'Export it without encryption.'],
  [/^SQLite format 3\0/, 'an SQLite database', 'Export a table: sqlite3 -header -csv FILE "SELECT * FROM name"'],
  [/^[^]{8}DUCK[^]\0\0\0/, 'a DuckDB database', `Export a table: duckdb FILE "COPY name TO 'table.parquet'"`],
  [/^\0\x01\0\0Standard (Jet|ACE) DB/, 'an Access database', 'Export a table from Access as CSV or xlsx.'],
  [
    /^(PGDMP[\0-\x08]|--\r?\n-- PostgreSQL database dump|-- (MySQL|MariaDB) dump)/,
    'a database dump',
    `Restore it. ${EXPORT}`,
  ],
  [/^\x89HDF\r\n/, 'an HDF5 file', inPython('pandas.read_hdf(FILE)')],
  [/^CDF[\x01\x02\x05]/, 'a NetCDF file', inPython('xarray.open_dataset(FILE).to_dataframe().reset_index()')],
  [/^MATLAB \d\.\d MAT-file/, 'a MATLAB file', 'In MATLAB, save the table with writetable.'],
  [/^\x93NUMPY/, 'a NumPy array', inPython('pandas.DataFrame(numpy.load(FILE))')],
  [/^\x80[\x02-\x05][\x95c(\]}]/, 'a Python pickle', 'Where it was made, save the table as CSV or Parquet.'],
  [/^[\x03\x30\x83\x8b\xf5][^][\x01-\x0c][\x01-\x1f][^]{8}\0\0/, 'a dBASE table (dbf)', inR('foreign::read.dbf(FILE)')],
  [/^[^]{128}DICM[\0\x02]\0/, 'a DICOM image', 'Export the tags of your images as CSV, with a row for each.'],
  [/^BZh\d1AY/, 'compressed with bzip2', UNPACK],
  [/^\xfd7zXZ/, 'compressed with xz', UNPACK],
  [/^\x28\xb5\x2f\xfd/, 'compressed with Zstandard', UNPACK],
  [/^\x04\x22\x4d\x18/, 'compressed with LZ4', UNPACK],
  [/^7z\xbc\xaf/, 'a 7z archive', UNPACK],
  [/^Rar!\x1a/, 'a RAR archive', UNPACK],
  [/^[^]{257}ustar[\0 ]/, 'a tar archive', 'Unpack it, and give the table or its folder.'],
  [/^%PDF-/, 'a PDF', 'Ask its source for the table as CSV or xlsx.'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a[^]{0,8}\0)/, 'an image', 'Ask its source for the table as CSV or xlsx.'],
  [/^version https:\/\/git-lfs\./, 'a Git LFS pointer', 'Fetch the file itself with "git lfs pull".'],
  [/^[^]{0,80}<\?mso-application progid="Excel/, 'a workbook in XML of 2003', 'Save it as xlsx.'],
  [/^(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)\b/i, 'a web page or XML', EXPORT],
];
/* eslint-enable no-control-regex */

export function unreadable(kind: string, remedy: string): LacunaError {
  return badInput(`The file is ${kind}, which Lacuna does not read. ${remedy}`);
}

/** `start` has the first bytes of a file, a character for each. */
export function refuseOtherFormats(start: string): void {
  const other = OTHER_FORMATS.find(([signature]) => signature.test(start));
  if (other) throw unreadable(other[1], other[2]);
}
