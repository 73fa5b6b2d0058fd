package org.evo4j.keys;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonValue;
import java.security.SecureRandom;
import java.text.Normalizer;
import java.util.Arrays;
import org.bouncycastle.crypto.digests.SHA512Digest;
import org.bouncycastle.crypto.generators.PKCS5S2ParametersGenerator;
import org.bouncycastle.crypto.params.KeyParameter;
import org.evo4j.DecodeException;
import org.evo4j.codec.Hashes;

/**
 * The 12 to 24 English words of BIP-39, from which a {@link Wallet} derives keys. Whoever has them can spend all that
 * those keys hold, so only {@link #revealWords} shows them. Safe for use by several threads.
 *
 * @since 0.2.0
 */
public final class Mnemonic {
    private static final int BITS_PER_WORD = 11;
    private static final int MAX_WORD_LENGTH = 8;
    private static final int SEED_ROUNDS = 2048;
    private static final int SEED_BITS = 512;

    private final byte[] entropy;
    private boolean wiped;

    private Mnemonic(byte[] entropy) {
        this.entropy = entropy;
    }

    /**
     * Returns new words.
     *
     * @param wordCount 12 or 24
     * @param random such as {@code new SecureRandom()}
     */
    public static Mnemonic generate(int wordCount, SecureRandom random) {
        if (wordCount != 12 && wordCount != 24) {
            throw new IllegalArgumentException("a new mnemonic has 12 or 24 words, not " + wordCount);
        }
        byte[] entropy = new byte[entropySize(wordCount)];
        random.nextBytes(entropy);
        return new Mnemonic(entropy);
    }

    /**
     * Reads 12, 15, 18, 21 or 24 words in any case, with any spaces, line breaks or punctuation between them. Numbered
     * words are taken in the order of their numbers, so a list may be in columns.
     *
     * @throws DecodeException naming the position of an unknown word, or a wrong count, numbering or checksum. The
     *     message never quotes a word
     */
    public static Mnemonic parse(String text) {
        int[] words = TypedWords.indexes(text);
        try {
            if (words.length < 12 || words.length > 24 || words.length % 3 != 0) {
                throw new DecodeException("a mnemonic has 12, 15, 18, 21 or 24 words, not " + words.length);
            }
            byte[] entropy = new byte[entropySize(words.length)];
            for (int bit = 0; bit < entropy.length * 8; bit++) {
                int value = (words[bit / BITS_PER_WORD] >> (BITS_PER_WORD - 1 - bit % BITS_PER_WORD)) & 1;
                entropy[bit / 8] |= (byte) (value << (7 - bit % 8));
            }
            Mnemonic mnemonic = new Mnemonic(entropy);
            // The checksum is the end of the last word.
            if (mnemonic.indexOfWord(words.length - 1) != words[words.length - 1]) {
                mnemonic.wipe();
                throw new DecodeException(
                        "the checksum of the mnemonic is wrong; look for a word that is mistaken or out of order");
            }
            return mnemonic;
        } finally {
            Arrays.fill(words, 0);
        }
    }

    private static int entropySize(int wordCount) {
        return wordCount / 3 * 4;
    }

    /** Returns how many words there are. */
    public int wordCount() {
        return entropy.length / 4 * 3;
    }

    /**
     * Returns the secret words in lower case, with one space between them. A string cannot be wiped, so ask only to
     * show or store them.
     *
     * @throws IllegalStateException after {@link #wipe}
     */
    public String revealWords() {
        byte[] phrase = phrase();
        String words = new String(phrase, US_ASCII);
        Arrays.fill(phrase, (byte) 0);
        return words;
    }

    /** Returns the 64 bytes from which BIP-32 starts. The caller overwrites them. */
    byte[] seed(String passphrase) {
        // Such a character would be encoded as a question mark, and give the keys of another passphrase.
        if (!UTF_8.newEncoder().canEncode(passphrase)) {
            throw new IllegalArgumentException("the passphrase holds half of a surrogate pair");
        }
        byte[] phrase = phrase();
        byte[] salt = Normalizer.normalize("mnemonic" + passphrase, Normalizer.Form.NFKD)
                .getBytes(UTF_8);
        try {
            PKCS5S2ParametersGenerator pbkdf2 = new PKCS5S2ParametersGenerator(new SHA512Digest());
            pbkdf2.init(phrase, salt, SEED_ROUNDS);
            return ((KeyParameter) pbkdf2.generateDerivedParameters(SEED_BITS)).getKey();
        } finally {
            Arrays.fill(phrase, (byte) 0);
            Arrays.fill(salt, (byte) 0);
        }
    }

    private synchronized byte[] phrase() {
        // Zeros are valid entropy, whose keys everyone knows.
        if (wiped) {
            throw new IllegalStateException("this mnemonic was wiped");
        }
        byte[] buffer = new byte[wordCount() * (MAX_WORD_LENGTH + 1)];
        int length = 0;
        for (int position = 0; position < wordCount(); position++) {
            String word = WordList.word(indexOfWord(position));
            for (int i = 0; i < word.length(); i++) {
                buffer[length++] = (byte) word.charAt(i);
            }
            buffer[length++] = ' ';
        }
        byte[] phrase = Arrays.copyOf(buffer, length - 1);
        Arrays.fill(buffer, (byte) 0);
        return phrase;
    }

    /** The words are the entropy and then its hash, 11 bits at a time. */
    private int indexOfWord(int position) {
        int index = 0;
        for (int bit = position * BITS_PER_WORD; bit < (position + 1) * BITS_PER_WORD; bit++) {
            byte source = bit / 8 < entropy.length ? entropy[bit / 8] : Hashes.sha256(entropy)[0];
            index = (index << 1) | ((source >> (7 - bit % 8)) & 1);
        }
        return index;
    }

    /** Overwrites this object's copy of the words. A wallet that was made from them keeps working. */
    public synchronized void wipe() {
        wiped = true;
        Arrays.fill(entropy, (byte) 0);
    }

    /** Shows the number of words only. */
    @Override
    @JsonValue
    public String toString() {
        return "Mnemonic[" + wordCount() + " words]";
    }
}
