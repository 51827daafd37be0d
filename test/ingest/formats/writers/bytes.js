import iconv from 'iconv-lite';

/** The fields of a binary file, in one byte order and encoding. */
export function fieldsIn({ bigEndian = false, encoding = 'utf-8' }) {
  const ordered = (bytes) => (bigEndian ? bytes.reverse() : bytes);
  const bytesOf = (array) => ordered(Buffer.from(array.buffer));
  const text = (value) => iconv.encode(value, encoding);
  return {
    text,
    int: (number, length = 4) => ordered(Buffer.from(BigInt64Array.of(BigInt(number)).buffer, 0, length)),
    float: (number) => bytesOf(Float32Array.of(number)),
    double: (number) => bytesOf(Float64Array.of(number)),
    fixed: (value, length, filling = ' ') => Buffer.concat([text(value), Buffer.alloc(length, filling)], length),
  };
}

/** Joins buffers and ASCII, in lists of any depth. What is false is left out. */
export const join = (...parts) =>
  Buffer.concat(
    parts
      .flat(Infinity)
      .filter(Boolean)
      .map((part) => Buffer.from(part)),
  );

export function padded(bytes, unit, filling = ' ') {
  return join(bytes, Buffer.alloc((unit - (bytes.length % unit)) % unit, filling));
}
