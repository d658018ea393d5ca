/** A file as it was given: a name for messages, and its bytes. Nothing below `src/` opens a path. */
export interface SourceFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** A decoded file. Lines end in `\n` alone. */
export interface SourceText {
  readonly name: string;
  readonly text: string;
}

/** UTF-16 by its byte-order mark or, without one, by the zero bytes that ASCII characters leave in it. */
function wideEncoding([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return undefined;
}

/** Windows-1252 differs from Latin-1 in 0x80 to 0x9f, where Node 20's own decoder takes it for Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const fromWindows1252 = (bytes: Uint8Array): string =>
  new TextDecoder("utf-16le").decode(
    new Uint16Array(bytes).map((byte) => (byte >> 5 === 4 ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte)),
  );

function characters(bytes: Uint8Array): string {
  const wide = wideEncoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    // One stray byte in a comment brings a file of UTF-8 here, with its mark and its non-breaking spaces.
    return fromWindows1252(bytes)
      .replace(/^\xef\xbb\xbf/, "")
      .replaceAll("\xc2\xa0", " ");
  }
}

/**
 * Text with any line ending made `\n`, and Unicode's other spaces made plain ones, one for one so that columns stay
 * true. The mark that DOS editors put at the end of a file goes.
 */
export function plainText(text: string): string {
  const whole = text.endsWith("\x1a") ? text.slice(0, -1) : text;
  return whole.replace(/\r\n?/g, "\n").replace(/[\u00a0\u2000-\u200b\u202f\u205f\u3000\ufeff]/g, " ");
}

/** The one decoder of every text language. It reads UTF-8, UTF-16 and Windows-1252. */
export const decode = ({ name, bytes }: SourceFile): SourceText => ({ name, text: plainText(characters(bytes)) });
