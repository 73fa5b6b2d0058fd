package org.evo4j.cli.contract;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.evo4j.cli.write.WriteJson;
import org.evo4j.kind.contract.ContractCreateKind;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/** The signed creates of one contract file, a line each, written before they are sent. It is locked while open. */
final class PublishRecord implements AutoCloseable {
    private static final int MAX_SIZE = 16 << 20;

    private final Path path;
    private final FileChannel file;

    PublishRecord(Path path) {
        this.path = path;
        try {
            file = FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw new Evo4jException("cannot keep the record in " + path + "; give a writable file with --record", e);
        }
    }

    /** Takes the lock, and returns the last create that this owner signed for this chain. */
    Optional<SignedTransition> lockAndRead(String chainId, Identifier owner) {
        String text;
        try {
            if (!tryLock()) {
                throw new Evo4jException("another evo4j is publishing with " + path + "; let it finish");
            }
            if (file.size() > MAX_SIZE) {
                throw damaged(null);
            }
            text = new String(Channels.newInputStream(file).readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read " + path, e);
        }
        int end = text.lastIndexOf('\n') + 1;
        String torn = text.substring(end);
        // A crash can leave half a line, whose transition was never sent. Anything else is not ours to cut off.
        boolean whole = torn.isEmpty() || torn.endsWith("}");
        if (!whole && !torn.startsWith("{\"hash\"") && !"{\"hash\"".startsWith(torn)) {
            throw damaged(null);
        }
        String kept = whole ? text : text.substring(0, end);
        Optional<SignedTransition> last = kept.lines()
                .filter(line -> !line.isBlank())
                .flatMap(line -> entry(line, chainId).stream())
                .filter(signed -> signed.ownerId().equals(owner))
                .reduce((earlier, later) -> later);
        writeAt(kept.getBytes(UTF_8).length, kept.isEmpty() || kept.endsWith("\n") ? "" : "\n");
        return last;
    }

    void append(String chainId, SignedTransition signed) {
        Map<String, Object> json = new LinkedHashMap<>(WriteJson.prepared(signed));
        json.put("chainId", chainId);
        try {
            writeAt(file.size(), Json.write(json) + "\n");
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write " + path, e);
        }
    }

    private void writeAt(long position, String text) {
        try {
            file.truncate(position).position(position);
            Channels.newOutputStream(file).write(text.getBytes(UTF_8));
            file.force(true);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write " + path, e);
        }
    }

    private Optional<SignedTransition> entry(String line, String chainId) {
        try {
            Value json = Json.parse(line);
            SignedTransition signed = SignedTransition.fromBytes(
                    Bytes.fromHex(json.get("hex").flatMap(Value::asText).orElse(""))
                            .toArray());
            if (!new ContractCreateKind().matches(signed)) {
                throw damaged(null);
            }
            return json.get("chainId")
                    .flatMap(Value::asText)
                    .filter(chainId::equals)
                    .map(same -> signed);
        } catch (DecodeException e) {
            throw damaged(e);
        }
    }

    private boolean tryLock() throws IOException {
        try {
            return file.tryLock() != null;
        } catch (OverlappingFileLockException heldInThisProcess) {
            return false;
        }
    }

    private Evo4jException damaged(@Nullable Throwable cause) {
        return new Evo4jException(
                path + " is not a record that evo4j wrote; restore it, or name another with --record", cause);
    }

    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException e) {
            throw new UncheckedIOException("cannot close " + path, e);
        }
    }
}
