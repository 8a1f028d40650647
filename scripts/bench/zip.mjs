import { crc32, deflateRawSync } from 'node:zlib';

/** @typedef {{ packed: Buffer, size: number, crc: number }} Deflated */

/** @param {Buffer} bytes @returns {Deflated} */
export function deflated(bytes) {
  return { packed: deflateRawSync(bytes), size: bytes.length, crc: crc32(bytes) };
}

/** Little-endian numbers, each given with its width in bytes. @param {[number, number][]} fields */
function numbers(fields) {
  return Buffer.from(
    fields.flatMap(([value, width]) => Array.from({ length: width }, (_, at) => Math.floor(value / 256 ** at) % 256)),
  );
}

/**
 * A ZIP archive for tests and benchmarks. A member that is given deflated may lie about its size,
 * which no library allows.
 * @param {[string, Buffer | Deflated][]} members
 */
export function zipOf(members) {
  const body = [];
  const directory = [];
  let offset = 0;
  for (const [path, content] of members) {
    const { packed, size, crc } = 'packed' in content ? content : deflated(content);
    const name = Buffer.from(path);
    const shared = numbers([
      [20, 2],
      [0x800, 2],
      [8, 2],
      [0, 4],
      [crc, 4],
      [packed.length, 4],
      [size, 4],
      [name.length, 2],
      [0, 2],
    ]);
    body.push(Buffer.from('PK\x03\x04'), shared, name, packed);
    directory.push(
      Buffer.from('PK\x01\x02\x14\x00'),
      shared,
      numbers([
        [0, 10],
        [offset, 4],
      ]),
      name,
    );
    offset += 30 + name.length + packed.length;
  }
  const listing = Buffer.concat(directory);
  const count = Math.min(members.length, 0xffff);
  const end = numbers([
    [0, 4],
    [count, 2],
    [count, 2],
    [listing.length, 4],
    [offset, 4],
    [0, 2],
  ]);
  return Buffer.concat([...body, listing, Buffer.from('PK\x05\x06'), end]);
}
