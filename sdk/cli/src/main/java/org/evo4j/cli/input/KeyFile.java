package org.evo4j.cli.input;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.evo4j.DecodeException;
import org.evo4j.signing.PrivateKeySigner;
import org.evo4j.signing.Signer;

/** A private key in WIF or hex. No message quotes it. */
public final class KeyFile {
    private KeyFile() {}

    public static PrivateKeySigner read(Path file) {
        return Lines.parseFile(file, "key file", KeyFile::parse);
    }

    public static PrivateKeySigner parse(String text) {
        List<String> lines = text.lines().map(Lines::trim).toList();
        int[] filled = IntStream.range(0, lines.size())
                .filter(i -> !lines.get(i).isEmpty())
                .toArray();
        if (filled.length > 1) {
            throw new DecodeException("expected one key and nothing else, but lines " + (filled[0] + 1) + " and "
                    + (filled[1] + 1) + " both hold text");
        }
        String key = EncodedBytes.unquoted(Lines.trim(text)).replaceFirst("^0[xX]", "");
        if (key.matches("[0-9a-fA-F]+")) {
            return Signer.fromHex(key);
        } else if (key.matches("[0-9a-zA-Z]{51,52}")) {
            return Signer.fromWif(key);
        }
        throw new DecodeException(
                "expected a private key and nothing else: 51 or 52 characters of WIF, or 64 hex digits");
    }
}
