// Every vector's length is a multiple of 32 bytes.

/** A run of a vector's bits that all weigh the same: its end offset (u32), then at byte 8 the weight (f64). */
export const SEGMENT_BYTES: usize = 16;

export function countBoth(a: usize, b: usize, bytes: usize): i32 {
  let count: u64 = 0;
  for (const end = a + bytes; a < end; a += 32, b += 32) {
    count +=
      popcnt(load<u64>(a) & load<u64>(b)) +
      popcnt(load<u64>(a, 8) & load<u64>(b, 8)) +
      popcnt(load<u64>(a, 16) & load<u64>(b, 16)) +
      popcnt(load<u64>(a, 24) & load<u64>(b, 24));
  }
  return i32(count);
}

/** The summed weight of the bits that two vectors share. The segments are listed from address 0. */
export function weighBoth(a: usize, b: usize, bytes: usize): f64 {
  let total: f64 = 0;
  for (let segment: usize = 0, start: usize = 0; start < bytes; segment += SEGMENT_BYTES) {
    const end: usize = load<u32>(segment);
    total += f64(countBoth(a + start, b + start, end - start)) * load<f64>(segment, 8);
    start = end;
  }
  return total;
}

export function intersect(target: usize, a: usize, b: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) v128.store(target + at, v128.and(v128.load(a + at), v128.load(b + at)));
}

/** Copies `column[rows[i]]` to `target[i]`, for bytes and u32 rows. */
export function gather(target: usize, column: usize, rows: usize, length: usize): void {
  for (const end = target + length; target < end; target += 4, rows += 16) {
    store<u8>(target, load<u8>(column + load<u32>(rows)));
    store<u8>(target, load<u8>(column + load<u32>(rows, 4)), 1);
    store<u8>(target, load<u8>(column + load<u32>(rows, 8)), 2);
    store<u8>(target, load<u8>(column + load<u32>(rows, 12)), 3);
  }
}

/** Sets the bits of `target` that `mask` has and whose byte in `codes` is `code`. */
export function markEqual(target: usize, mask: usize, codes: usize, code: i32, bytes: usize): void {
  const wanted = i8x16.splat(i8(code));
  for (let at: usize = 0; at < bytes; at += 2) {
    store<u16>(target + at, i8x16.bitmask(i8x16.eq(v128.load(codes + at * 8), wanted)) & load<u16>(mask + at));
  }
}
