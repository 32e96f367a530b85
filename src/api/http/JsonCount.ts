const [QUOTE, BACKSLASH, COMMA, COLON, BRACE, BRACKET] = Buffer.from('"\\,:{[');

/** An empty object takes about as much memory as three numbers in a list do on their way through GraphQL. */
const ITEMS_IN_A_CONTAINER = 2;

/**
 * Counts what JSON would turn into, as its UTF-8 arrives and without parsing it. Its length says little: the three
 * bytes of `{},` become sixty-four, and a name that has not been seen before becomes hundreds.
 */
export class JsonCount {
  /** One for each value, and more for an object or a list. */
  items = 0;
  private readonly nameHashes = new Set<number>();
  private hash = 0;
  private inText = false;
  private escaped = false;

  /** How many different names its objects' fields have. */
  get names(): number {
    return this.nameHashes.size;
  }

  add(bytes: Uint8Array): void {
    let { items, hash, inText, escaped } = this;
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      if (inText) {
        inText = escaped || byte !== QUOTE;
        escaped = !escaped && byte === BACKSLASH;
        hash = Math.imul(hash ^ byte, 0x01000193);
      } else if (byte === COMMA) items++;
      else if (byte === BRACE || byte === BRACKET) items += ITEMS_IN_A_CONTAINER;
      else if (byte === COLON) this.nameHashes.add(hash);
      else if (byte === QUOTE) {
        inText = true;
        hash = 0x811c9dc5 | 0;
      }
    }
    Object.assign(this, { items, hash, inText, escaped });
  }
}
