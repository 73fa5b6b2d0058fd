package org.evo4j.codec;

import java.util.Arrays;
import org.evo4j.DecodeException;

/** Bitcoin's base58. Its cost is quadratic, so callers bound the length first. */
public final class Base58 {
    private static final String ALPHABET = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";

    private Base58() {}

    public static String encode(byte[] bytes) {
        byte[] digits = new byte[bytes.length * 2];
        int length = 0;
        for (byte b : bytes) {
            int carry = b & 0xff;
            for (int i = 0; i < length || carry != 0; i++) {
                carry += digits[i] << 8;
                digits[i] = (byte) (carry % 58);
                carry /= 58;
                length = Math.max(length, i + 1);
            }
        }
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < bytes.length && bytes[i] == 0; i++) {
            text.append('1');
        }
        while (length > 0) {
            text.append(ALPHABET.charAt(digits[--length]));
        }
        return text.toString();
    }

    /** Errors never quote the text, which may be a key. */
    public static byte[] decode(String text) {
        byte[] bytes = new byte[text.length()];
        int start = bytes.length;
        for (int at = 0; at < text.length(); at++) {
            int carry = ALPHABET.indexOf(text.charAt(at));
            if (carry < 0) {
                throw new DecodeException("character " + (at + 1) + " is not base58");
            }
            for (int i = bytes.length - 1; i >= start || carry != 0; i--) {
                carry += (bytes[i] & 0xff) * 58;
                bytes[i] = (byte) carry;
                carry >>>= 8;
                start = Math.min(start, i);
            }
        }
        for (int i = 0; i < text.length() && text.charAt(i) == '1'; i++) {
            start--;
        }
        return Arrays.copyOfRange(bytes, start, bytes.length);
    }
}
