import { expect, test } from "vitest";
import { decode } from "../../../models/input/source.js";

const TEXT = "// café “x”\nP = STOP.\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a byte-order mark", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-16", utf16(`\ufeff${TEXT}`)],
  ["big-endian UTF-16 with no mark", utf16(TEXT).swap16()],
  [
    "Windows-1252 with CRLF and a non-breaking space",
    Buffer.from("// caf\xe9\xa0\x93x\x94\r\nP = STOP.\r\n", "latin1"),
  ],
  ["a mixture of the two", Buffer.from("\xef\xbb\xbf// caf\xe9 \x93x\x94\nP\xc2\xa0= STOP.\n", "latin1")],
  ["CR alone", Buffer.from(TEXT.replaceAll("\n", "\r"))],
])("%s gives the same text", (_, bytes) => {
  expect(decode({ name: "a.lts", bytes }).text).toBe(TEXT);
});
