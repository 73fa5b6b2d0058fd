package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.client.CancelledException;
import org.evo4j.client.NodesUnavailableException;
import org.evo4j.client.NonceWindowFullException;
import org.evo4j.client.Outcome;
import org.evo4j.client.RefusedException;
import org.evo4j.client.WriteOptions;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.outbox.PaymentWorkload.Item;
import org.evo4j.testkit.ChainRecord;
import org.evo4j.testkit.Reply;
import org.evo4j.testkit.Rpc;
import org.evo4j.transition.SignedTransition;
import org.evo4j.write.ContractRequest;
import org.evo4j.write.DocumentRequest;
import org.evo4j.write.NameRequest;
import org.evo4j.write.TokenRequest;

/** One seeded schedule of a {@link PaymentWorkload} under faults, crashes and decisions. Every payee's balance must match the verdicts. */
final class PaymentSimulation {
    /** The operations that wait behind a parked one. */
    private static final Set<String> IN_ORDER =
            Set.of("identityUpdate", "tokenFreeze", "tokenUnfreeze", "tokenSetPrice");

    private final Random random;
    private final World world;
    private final PaymentWorkload workload;
    private final Deque<Item> unsent;
    private final boolean soleWriter;
    private final boolean direct;
    private final boolean beside;
    private final int liars;
    private final int processes;
    private final double crashRate;
    private final boolean creditsRunOut;
    private final WriteOptions options;
    private final List<Item> submitted = new ArrayList<>();
    private final Set<String> abandoned = new HashSet<>();

    /** What an application without an outbox has stored, and has been told. */
    private final Map<String, SignedTransition> prepared = new LinkedHashMap<>();

    private final Map<String, Outcome> outcomes = new HashMap<>();
    private boolean refused;
    private boolean hashesAltered;
    private boolean nested;
    private boolean stormy = true;

    private PaymentSimulation(BiFunction<World, Random, PaymentWorkload> work, long seed, Path file) {
        random = new Random(new SplittableRandom(~seed).nextLong());
        world = World.random(random, file, seed);
        int nodes = world.devnet.nodes().size();
        workload = work.apply(world, random);
        unsent = new ArrayDeque<>(workload.items);
        soleWriter = random.nextInt(5) > (world.beganWithBlockProofs ? 2 : 0);
        direct = random.nextInt(5) == 0;
        beside = !direct && random.nextInt(4) == 0;
        liars = List.of(0, 0, 1, 1, nodes - 1)
                .get(random.nextInt(
                        (soleWriter || world.beganWithBlockProofs) && !direct && !beside ? 5 : nodes > 2 ? 4 : 2));
        processes = direct || beside ? 1 : 1 + random.nextInt(2);
        crashRate = random.nextInt(4) * 0.01;
        creditsRunOut = random.nextInt(4) == 0;
        options = soleWriter || world.beganWithBlockProofs
                ? WriteOptions.defaults()
                : WriteOptions.defaults().acceptingUndecidable();
        world.clientSettings = builder ->
                soleWriter ? builder.soleWriterOf(workload.identity.id()).soleWriterOf(workload.address.id()) : builder;
    }

    /** Returns the hashes of what ran, in order. */
    static List<Bytes> run(
            BiFunction<World, Random, PaymentWorkload> work, long seed, Path file, Map<String, Integer> tally) {
        PaymentSimulation simulation = new PaymentSimulation(work, seed, file);
        try (World world = simulation.world) {
            simulation.storm();
            simulation.calm();
            simulation.audit(tally);
            return world.devnet.chain().executed().stream()
                    .map(ChainRecord.Executed::hash)
                    .toList();
        } catch (AssertionError e) {
            throw new AssertionError(e.getMessage() + " {" + simulation + "}", e);
        }
    }

    private void storm() {
        for (int round = 0; round < 60; round++) {
            if (round % 15 == 0) {
                hashesAltered |= RandomFaults.shuffle(world.devnet, random, liars);
            }
            if (creditsRunOut && (round == 10 || round == 35)) {
                workload.setFunds(round == 35);
            }
            for (int i = random.nextInt(round % 10 == 0 ? 30 : 2); i > 0; i--) {
                sendNext();
            }
            disturb();
            if ((direct || beside) && random.nextInt(3) == 0) {
                settleOne();
            }
            revive();
            world.tick();
        }
    }

    private void disturb() {
        int roll = random.nextInt(60);
        int protocol = world.devnet.chain().block().protocol().number();
        if (roll < 8 && !soleWriter) {
            workload.rivalPays();
        } else if (roll == 8 && protocol < 15) {
            world.devnet.upgradeTo(protocol + 1);
        } else if (roll == 9) {
            world.devnet.node(random.nextInt(world.devnet.nodes().size())).restart();
        } else if (roll == 10) {
            refused = true;
            Reply refusal = Reply.error(ConsensusError.reported(World.OWN_FAULT, new byte[0], "a node objects"));
            world.devnet.nodes().forEach(node -> node.script(Rpc.BROADCAST, 1 + random.nextInt(30), refusal));
        } else if (roll > 10 && roll < 16 && !submitted.isEmpty()) {
            String key = submitted
                    .get(Math.max(0, submitted.size() - 1 - random.nextInt(25)))
                    .key();
            onSomeProcess(process -> abandon(process.outbox, key));
        } else if (roll == 16 || roll == 17) {
            onSomeProcess(process -> process.outbox.retryAll(WriteFilter.of()));
        } else if (roll == 18 && random.nextBoolean()) {
            workload.rotateKey();
        }
    }

    private void abandon(Outbox outbox, String key) {
        nested = true; // so that nothing settles between the look and the decision
        try {
            WriteStatus status = outbox.status(key).orElseThrow();
            if (status.state() != WriteState.COMMITTED && status.state() != WriteState.PARKED) {
                abandoned.add(key);
                outbox.abandon(key);
            }
        } finally {
            nested = false;
        }
    }

    private void sendNext() {
        Item item = unsent.peek();
        if (item == null) {
            return;
        }
        onSomeProcess(process -> {
            if (item.request() instanceof NameRequest
                    || (!direct && !(beside && workload.items.indexOf(item) % 3 == 0))) {
                process.outbox.submit(
                        item.key(), Write.of(item.request(), item.author().id()).withOptions(options));
                submitted.add(unsent.remove());
                return;
            }
            try {
                prepared.put(item.key(), process.client.prepare(item.request(), item.author(), options));
                unsent.remove();
                process.client.broadcastStateTransition(prepared.get(item.key()));
            } catch (NodesUnavailableException later) {
                // It is prepared, or sent, on another turn.
            } catch (NonceWindowFullException | RefusedException givenUp) {
                unsent.remove();
            }
        });
    }

    private void settleOne() {
        prepared.keySet().stream()
                .filter(key -> !outcomes.containsKey(key))
                .findFirst()
                .ifPresent(key -> onSomeProcess(process -> {
                    Outcome outcome = process.client.broadcastAndWait(prepared.get(key));
                    boolean askAgain = outcome instanceof Outcome.Pending pending
                            && pending.detail().contains("ask again later");
                    if (outcome.isFinal() || !(stormy || askAgain)) {
                        outcomes.put(key, outcome);
                    }
                }));
    }

    private void onSomeProcess(Consumer<World.App> action) {
        revive();
        World.App process = world.processes.get(random.nextInt(world.processes.size()));
        try {
            action.accept(process);
        } catch (Crash crash) {
            process.kill();
        } catch (CancelledException killedMeanwhile) {
            assertThat(world.processes).doesNotContain(process);
        }
    }

    private void revive() {
        while (world.processes.size() < processes) {
            World.App process = world.start(builder -> builder.author(workload.identity)
                    .author(workload.address)
                    .stuckAfter(Duration.ofMinutes(20))
                    .lease(Duration.ofSeconds(3)));
            process.hook = () -> interrupt(process);
        }
    }

    private void interrupt(World.App process) {
        double roll = stormy ? random.nextDouble() : 1;
        if (roll < crashRate) {
            Simulation.noteDirectNonces(process);
            process.crash();
        }
        if (!nested && !direct && !beside && roll < crashRate + 0.003) {
            nested = true; // it hangs for long enough to be replaced
            world.run(Duration.ofSeconds(6));
            nested = false;
            if (!world.processes.contains(process)) {
                throw new Crash();
            }
        }
    }

    private void calm() {
        stormy = false;
        world.devnet.clearFaults();
        workload.setFunds(true);
        revive();
        Outbox outbox = world.processes.get(0).outbox;
        world.runUntil(() -> {
            sendNext();
            settleOne();
            return unsent.isEmpty() && outcomes.size() == prepared.size();
        });
        for (int rest = 0; rest < 2; rest++) {
            world.runUntil(() -> outbox.list(WriteState.QUEUED, WriteState.IN_FLIGHT, WriteState.ABANDONING)
                    .allMatch(status -> IN_ORDER.contains(status.operation())
                            && outbox.stats().parked() > 0));
            world.run(Duration.ofSeconds(15));
        }
    }

    private void audit(Map<String, Integer> tally) {
        Map<Identifier, Long> expected = new LinkedHashMap<>(workload.balances);
        List<ChainRecord.Executed> executed = world.devnet.chain().executed();
        Set<ChainRecord.Executed> claimed = new HashSet<>();
        for (Item item : workload.items) {
            Optional<WriteStatus> status = world.processes.get(0).outbox.status(item.key());
            List<SignedTransition> versions = status.map(WriteStatus::transitions)
                    .orElseGet(() -> Stream.ofNullable(prepared.get(item.key())).toList());
            Optional<Outcome> outcome =
                    status.map(WriteStatus::outcome).orElse(Optional.ofNullable(outcomes.get(item.key())));
            List<ChainRecord.Executed> runs = executed.stream()
                    .filter(run -> run.error().isEmpty() && versions.contains(run.transition()))
                    .filter(run -> !(item.request() instanceof NameRequest.Register name)
                            || name.isCompletedBy(run.transition()))
                    .toList();
            String verdict = status.map(known -> known.state().label())
                    .orElseGet(() -> outcome.map(Outcome::label).orElse("unsigned"));
            String what = item.key() + " (" + item.request().getClass().getSimpleName() + "): "
                    + status.map(Object::toString).orElse(verdict);
            tally.merge((status.isEmpty() ? "direct payment " : "payment ") + verdict, 1, Integer::sum);

            assertThat(runs.size()).as(what + " runs at most once").isLessThanOrEqualTo(1);
            // A client's rejection that is not final says that the write could still run, and no one asked again.
            boolean couldStillRun = status.isEmpty()
                    && verdict.equals("rejected")
                    && !outcome.orElseThrow().isFinal();
            if (!verdict.equals("parked") && !verdict.equals("undecidable") && !couldStillRun) {
                assertThat(runs.size() == 1).as(what + " ran").isEqualTo(verdict.equals("committed"));
            }
            List<ChainRecord.Executed> inBlocks = executed.stream()
                    .filter(run -> versions.contains(run.transition()))
                    .toList();
            if (world.beganWithBlockProofs && !inBlocks.isEmpty()) {
                Audit.checkProved(outcome, inBlocks, what, tally);
            }
            if (status.isPresent()
                    && !beside
                    && soleWriter
                    && !(item.request() instanceof ContractRequest
                            || item.request() instanceof DocumentRequest
                            || IN_ORDER.contains(status.get().operation()))) {
                assertThat(verdict).as(what).isIn(allowedFor(item));
            }
            for (ChainRecord.Executed run : runs) {
                assertThat(claimed.add(run)).as(what + " has bytes of its own").isTrue();
                item.pays().forEach((payee, credits) -> expected.merge(payee, credits, Long::sum));
            }
        }
        executed.stream()
                .filter(run -> run.error().isEmpty())
                .forEach(run -> workload.paidByRival(run.transition())
                        .forEach((holder, amount) -> expected.merge(holder, amount, Long::sum)));
        expected.forEach((holder, amount) -> assertThat(workload.balance(holder))
                .as("the balance of a holder")
                .isEqualTo(amount));
        assertThat(world.processes.get(0).outbox.pauses())
                .as("no pause outlasts its cause")
                .isEmpty();
    }

    /** A sole writer's payment never needs a person, and fails only if it was refused or given up. */
    private List<String> allowedFor(Item item) {
        List<String> allowed = new ArrayList<>(List.of("committed"));
        if (abandoned.contains(item.key())) {
            allowed.add("abandoned");
        }
        if (refused || liars > 1 || world.devnet.nodes().size() == 2 || creditsRunOut) {
            allowed.add("rejected");
        }
        if (allowed.contains("rejected") && workload.hasRotatedKeys()) {
            allowed.add("failed");
        }
        // A paid failure under an altered hash looks like a nonce that the database has lost.
        if (hashesAltered && creditsRunOut && item.request() instanceof TokenRequest) {
            allowed.add("parked");
        }
        return allowed;
    }

    @Override
    public String toString() {
        return "payments at protocol " + world.devnet.chain().block().protocol() + ", "
                + world.devnet.nodes().size() + " nodes, " + liars + " lying"
                + (soleWriter ? ", sole writer" : ", rivals") + (direct ? ", no outbox" : "")
                + (beside ? ", client beside it" : "")
                + (crashRate > 0 ? ", crashes" : "")
                + (creditsRunOut ? ", out of funds" : "");
    }
}
