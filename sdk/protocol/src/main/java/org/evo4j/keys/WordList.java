package org.evo4j.keys;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import org.evo4j.codec.Hashes;

/** The 2,048 English words of BIP-39, in alphabetical order. english-LICENSE.txt says where they are from. */
final class WordList {
    private static final String RESOURCE = "english.txt";
    private static final String SHA_256 = "2f5eed53a4727b4bf8880d8f3f199efc90e58503646d9ff8eff3a2ed3b24dbda";
    private static final List<String> WORDS = load();

    private WordList() {}

    static String word(int index) {
        return WORDS.get(index);
    }

    /** Returns a negative number for a word that is not in the list. */
    static int indexOf(String word) {
        return Collections.binarySearch(WORDS, word);
    }

    private static List<String> load() {
        try (InputStream in = WordList.class.getResourceAsStream(RESOURCE)) {
            if (in == null) {
                throw new IllegalStateException("the resource org/evo4j/keys/" + RESOURCE + " is missing");
            }
            return checked(new String(in.readAllBytes(), US_ASCII));
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read the BIP-39 word list", e);
        }
    }

    /** A changed list would make words that no other wallet restores. A checkout may change the line endings. */
    static List<String> checked(String text) {
        byte[] hash = Hashes.sha256(text.replace("\r\n", "\n").getBytes(US_ASCII));
        if (!HexFormat.of().formatHex(hash).equals(SHA_256)) {
            throw new IllegalStateException("the resource org/evo4j/keys/" + RESOURCE + " is not the list of BIP-39");
        }
        return text.lines().toList();
    }
}
