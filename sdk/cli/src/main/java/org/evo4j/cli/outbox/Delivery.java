package org.evo4j.cli.outbox;

import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import org.jspecify.annotations.Nullable;
import java.util.concurrent.Callable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.LinkedHashMap;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HashMap;
import java.util.Set;
import java.util.Locale;
import java.util.Comparator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.IntStream;
import org.evo4j.Identifier;
import org.evo4j.Evo4jException;
import org.evo4j.DecodeException;
import org.evo4j.Network;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.Author;
import org.evo4j.client.WriteOptions;
import org.evo4j.client.WalletSearch;
import org.evo4j.client.Outcome;
import org.evo4j.client.NodesUnavailableException;
import org.evo4j.client.WalletSearch.OwnAddress;
import org.evo4j.client.WalletSearch.OwnIdentity;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.UsageException;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.option.SignOptions;
import org.evo4j.cli.option.WordsOptions;
import org.evo4j.cli.input.Arguments;
import org.evo4j.cli.input.Line;
import org.evo4j.cli.input.Lines;
import org.evo4j.cli.input.Arrivals;
import org.evo4j.identity.Chain;
import org.evo4j.identity.Credits;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.identity.CoreAddress;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.Identity;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.keys.Wallet;
import org.evo4j.keys.KeyRole;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.OutboxBuilder;
import org.evo4j.outbox.Write;
import org.evo4j.outbox.WriteHandle;
import org.evo4j.outbox.WriteStatus;
import org.evo4j.outbox.WriteState;
import org.evo4j.write.CreditRequest;
import org.evo4j.write.IdentityRequest;
import org.evo4j.write.WriteRequest;
import org.evo4j.value.Value;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.signing.KeyRule;
import org.evo4j.signing.TransitionSigner;
import org.evo4j.signing.PrivateKeySigner;
import org.evo4j.signing.KeyRing;
import java.time.Instant;
import java.nio.file.Files;
import java.util.function.Predicate;
import java.util.function.Consumer;
    /** An open outbox, whose results are waited for as {@link DeliveryOptions} say. */
    public final class Delivery implements AutoCloseable {
        private final Terminal terminal;
        private final Outbox outbox;
        private final PauseWatch pauses;
        private final IdleTimeout idleTimeout;

        Delivery(Terminal terminal, Outbox outbox, Predicate<Identifier> ours, TimeoutOption timeout) {
            this.terminal = terminal;
            this.outbox = outbox;
            this.pauses = new PauseWatch(terminal, outbox, ours);
            this.idleTimeout = new IdleTimeout(terminal, outbox, pauses, timeout);
        }

        public Outbox outbox() {
            return outbox;
        }

        public WriteStatus submit(String key, Write write) {
            return idleTimeout.await(outbox.submit(key, write));
        }

        /** Waits for the write under a key. It is made only if the key is new, since it may depend on a state that its run changes. */
        public WriteStatus once(String key, Supplier<Write> write) {
            return idleTimeout.await(outbox.handle(key).orElseGet(() -> outbox.submit(key, write.get())));
        }

        public Map<String, Object> json(WriteStatus status) {
            return StatusJson.of(status, pauses);
        }

        public Exit print(WriteStatus status) {
            terminal.result(json(status));
            return exitOf(status);
        }

        public Exit exitOf(WriteStatus status) {
            return StatusJson.exit(status);
        }

        Exit feed(Arrivals lines, @Nullable Path input, Function<Line, Request> parser, Consumer<WriteStatus> printer) throws InterruptedException {
            try (Progress progress = new Progress(terminal, () -> countLines(input))) {
                return new Feed(terminal, outbox, parser, idleTimeout, progress, printer).run(lines);
            }
        }

        private long countLines(@Nullable Path input) {
            if (input == null || !Files.isRegularFile(input)) {
                return -1;
            }
            long count = 0;
            try (Lines lines = Lines.input(terminal, input)) {
                while (lines.next() != null) {
                    count++;
                }
            }
            return count;
        }

        @Override
        public void close() {
            try (outbox) {
                pauses.look();
            }
        }
    }
