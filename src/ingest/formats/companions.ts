const HIDDEN = /^(\.|~\$|_(?![^=]*=))/;
const DOCUMENTATION =
  /^(read_?me|licen[sc]e|notice|citation|changelog|codebook|(md5|sha\d+)sums?)(\.\w+)?$|\.(md|rst|pdf|docx?|rtf|html?|crc|md5|sha\d+|ya?ml|names|py|r|do|sps|sas|png|jpe?g)$/i;
const MANIFEST = /^(dataset_infos?\.json|state\.json|datapackage\.json|manifest(\.json)?|thumbs\.db|desktop\.ini)$/i;

/** Whether a file or folder of this name travels with a table and is no part of it, as _SUCCESS or README.md. */
export function isCompanion(name: string): boolean {
  return HIDDEN.test(name) || (!name.includes('=') && (DOCUMENTATION.test(name) || MANIFEST.test(name)));
}
