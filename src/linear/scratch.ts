/** Arrays that are used again. Large new ones would make the collector walk the whole game each round. */
export class Scratch {
  private readonly buffers = new Map<string, ArrayBuffer>();

  /** Zeroed, and valid until the next call with this name. */
  floats(name: string, length: number): Float64Array {
    return new Float64Array(this.buffer(name, 8 * length), 0, length).fill(0);
  }

  integers(name: string, length: number): Int32Array {
    return new Int32Array(this.buffer(name, 4 * length), 0, length).fill(0);
  }

  private buffer(name: string, bytes: number): ArrayBuffer {
    const known = this.buffers.get(name);
    if (known && known.byteLength >= bytes) return known;
    const buffer = new ArrayBuffer(bytes + (bytes >>> 3));
    this.buffers.set(name, buffer);
    return buffer;
  }
}
