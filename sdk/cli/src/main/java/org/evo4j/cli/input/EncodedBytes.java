package org.evo4j.cli.input;

import java.util.Base64;
import java.util.HexFormat;
import org.evo4j.DecodeException;

/** Bytes as text. What has only hex digits is hex, and anything else is base64. */
final class EncodedBytes {
    private static final int LONG_ENOUGH_TO_TELL = 32;

    private EncodedBytes() {}

    static byte[] parse(String input) {
        String text = unquoted(input);
        boolean prefixed = text.startsWith("0x") || text.startsWith("0X");
        String digits = prefixed ? text.substring(2) : text;
        int stray = firstNonHex(digits);
        if (digits.isEmpty()) {
            throw new DecodeException("expected hex or base64, but there is nothing");
        } else if (stray < 0 && digits.length() % 2 == 0) {
            return HexFormat.of().parseHex(digits);
        } else if (stray < 0) {
            throw new DecodeException("the hex has an odd number of digits; is it cut short?");
        } else if (isMistypedHex(digits)) {
            throw new DecodeException("this looks like hex, but character " + (stray + (prefixed ? 3 : 1))
                    + " is not a hex digit; give one value a line, without spaces");
        }
        try {
            return Base64.getDecoder().decode(text.replace('-', '+').replace('_', '/'));
        } catch (IllegalArgumentException e) {
            throw new DecodeException("expected hex or base64, one value a line and without spaces", e);
        }
    }

    /** Drops the quotes that jq leaves without -r. */
    static String unquoted(String text) {
        return text.length() >= 2 && text.startsWith("\"") && text.endsWith("\"")
                ? text.substring(1, text.length() - 1)
                : text;
    }

    private static int firstNonHex(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (!HexFormat.isHexDigit(text.charAt(i))) {
                return i;
            }
        }
        return -1;
    }

    /** Hex with a typo is often valid base64, of other bytes. Real base64 can be mostly A, but not mostly digits too. */
    private static boolean isMistypedHex(String text) {
        long hex = text.chars().filter(HexFormat::isHexDigit).count();
        long decimal = text.chars().filter(c -> c >= '0' && c <= '9').count();
        return text.length() >= LONG_ENOUGH_TO_TELL && hex * 10 >= text.length() * 9L && decimal * 4 >= text.length();
    }
}
