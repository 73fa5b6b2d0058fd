package org.evo4j.codec;

import java.util.Arrays;
import java.util.Locale;
import org.evo4j.DecodeException;

/** The address text of BIP-350. Errors never quote the text, which may be a key given by mistake. */
public final class Bech32m {
    private static final String ALPHABET = "qpzry9x8gf2tvdw0s3jn54khce6mua7l";
    private static final int[] GENERATOR = {0x3b6a57b2, 0x26508e6d, 0x1ea119fa, 0x3d4233dd, 0x2a1462b3};
    private static final int BECH32M = 0x2bc830a3;
    private static final int PLAIN_BECH32 = 1;
    private static final int CHECKSUM_LENGTH = 6;
    private static final int MAX_LENGTH = 90;

    private Bech32m() {}

    /** The prefix must be in lower case. */
    public static String encode(String prefix, byte[] payload) {
        byte[] digits = regroup(payload, 8, 5, (payload.length * 8 + 4) / 5);
        int checksum = checksum(prefix, Arrays.copyOf(digits, digits.length + CHECKSUM_LENGTH)) ^ BECH32M;
        StringBuilder text = new StringBuilder(prefix).append('1');
        for (byte digit : digits) {
            text.append(ALPHABET.charAt(digit));
        }
        for (int i = CHECKSUM_LENGTH - 1; i >= 0; i--) {
            text.append(ALPHABET.charAt((checksum >>> (5 * i)) & 31));
        }
        return text.toString();
    }

    /** Returns the payload of a text that starts, in either case, with the lower-case prefix and a 1. */
    public static byte[] decode(String prefix, String text) {
        if (text.length() > MAX_LENGTH) {
            throw new DecodeException("the address is too long, at " + text.length() + " characters");
        }
        for (int at = 0; at < text.length(); at++) {
            // Some letters outside ASCII have a lower case inside it.
            if (text.charAt(at) > '~') {
                throw wrongCharacter(at);
            }
        }
        String lower = text.toLowerCase(Locale.ROOT);
        if (!text.equals(lower) && !text.equals(text.toUpperCase(Locale.ROOT))) {
            throw new DecodeException("the address is in mixed case; write it all in lower case");
        }
        int start = prefix.length() + 1;
        if (!lower.startsWith(prefix + '1')) {
            throw new DecodeException("the address does not start with " + prefix + '1');
        }
        byte[] digits = new byte[text.length() - start];
        for (int i = 0; i < digits.length; i++) {
            digits[i] = (byte) ALPHABET.indexOf(lower.charAt(start + i));
            if (digits[i] < 0) {
                throw wrongCharacter(start + i);
            }
        }
        int count = digits.length - CHECKSUM_LENGTH;
        int checksum = checksum(prefix, digits);
        if (checksum == PLAIN_BECH32) {
            throw new DecodeException("the address has a plain bech32 checksum, where Platform uses bech32m");
        }
        if (count < 0 || checksum != BECH32M) {
            throw new DecodeException("the checksum of the address is wrong; look for a mistyped or missing character");
        }
        int spareBits = count * 5 % 8;
        if (spareBits >= 5 || (spareBits > 0 && (digits[count - 1] & ((1 << spareBits) - 1)) != 0)) {
            throw new DecodeException("the address does not hold a whole number of bytes");
        }
        return regroup(Arrays.copyOf(digits, count), 5, 8, count * 5 / 8);
    }

    private static DecodeException wrongCharacter(int at) {
        return new DecodeException("character " + (at + 1) + " of the address is not bech32m");
    }

    /** Reads groups of {@code from} bits as {@code count} groups of {@code to} bits, with zeros after the end. */
    private static byte[] regroup(byte[] groups, int from, int to, int count) {
        byte[] result = new byte[count];
        for (int bit = 0; bit < Math.min(groups.length * from, count * to); bit++) {
            int value = (groups[bit / from] >> (from - 1 - bit % from)) & 1;
            result[bit / to] |= (byte) (value << (to - 1 - bit % to));
        }
        return result;
    }

    private static int checksum(String prefix, byte[] digits) {
        int sum = 1;
        for (int i = 0; i < prefix.length(); i++) {
            sum = step(sum, prefix.charAt(i) >> 5);
        }
        sum = step(sum, 0);
        for (int i = 0; i < prefix.length(); i++) {
            sum = step(sum, prefix.charAt(i) & 31);
        }
        for (byte digit : digits) {
            sum = step(sum, digit);
        }
        return sum;
    }

    private static int step(int sum, int digit) {
        int next = ((sum & 0x1ffffff) << 5) ^ digit;
        for (int i = 0; i < GENERATOR.length; i++) {
            if (((sum >>> (25 + i)) & 1) != 0) {
                next ^= GENERATOR[i];
            }
        }
        return next;
    }
}
