package org.evo4j.cli.outbox;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.evo4j.cli.input.NetworkFile;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.terminal.UsageException;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.store.Database;
import org.evo4j.outbox.store.Notes;

/** The network that an outbox belongs to, for a command that is given none. */
public final class KnownNetwork {
    private static final String NOTE = "network";

    private KnownNetwork() {}

    /** Keeps the network file's path and not its content, which holds a devnet's keys. */
    static void remember(Outbox outbox, NetworkOptions network) {
        network.lastingName()
                .filter(note -> !note.equals(outbox.notes().all().get(NOTE)))
                .ifPresent(note -> outbox.notes().put(NOTE, note));
    }

    /** Returns a value for {@code --network}, if the outbox exists and tells one. */
    public static Optional<String> of(String location) {
        StoreOptions store = new StoreOptions();
        store.location = location;
        if (!store.exists()) {
            return Optional.empty();
        }
        try (Database database = store.database()) {
            Optional<String> noted = Notes.peek(database, NOTE);
            if (noted.isPresent() && !NetworkFile.isName(noted.get()) && !Files.exists(Path.of(noted.get()))) {
                throw new UsageException("the outbox was last used with the network file " + noted.get()
                        + ", which is not there; give --network");
            }
            return noted.or(() -> Stream.of("mainnet", "testnet")
                    .filter(name -> Notes.isOf(database, NetworkFile.resolve(name)))
                    .findFirst());
        }
    }
}
