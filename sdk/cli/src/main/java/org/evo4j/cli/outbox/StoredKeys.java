package org.evo4j.cli.outbox;

import java.util.Optional;
import java.util.function.Supplier;
import org.evo4j.DecodeException;
import org.evo4j.ValidationException;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.outbox.KeyConflictException;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.Write;

/** Compares input with what an outbox has stored under its key. Nothing is stored. */
public record StoredKeys(Terminal terminal, Outbox outbox) {
    /**
     * Checks that a key which the outbox has stands for the same input as before, although that may mean another write now.
     *
     * @param now the write that the input means now, if it still means one
     * @param earlier describes the stored write, if the input may have meant that
     */
    public void requireSame(String key, Supplier<Write> now, Supplier<Optional<String>> earlier) {
        try {
            requireSame(key, now.get());
        } catch (KeyConflictException | DecodeException | ValidationException e) {
            terminal.warn("key '" + key + "' was stored as " + earlier.get().orElseThrow(() -> e)
                    + ", and that stands, although the same input means something else now");
        }
    }

    void requireSame(String key, Write write) {
        if (!outbox.holds(key, write)) {
            throw new KeyConflictException(key);
        }
    }
}
