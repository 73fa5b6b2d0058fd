package org.evo4j.client.delivery;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.evo4j.Evo4jException;
import org.evo4j.ProtocolVersion;
import org.evo4j.client.node.CallDeadline;
import org.evo4j.client.node.Calls;
import org.evo4j.client.node.Node;
import org.evo4j.client.node.NodeFailure;
import org.evo4j.client.nonce.NonceAllocator;
import org.evo4j.client.nonce.RecentWrites;
import org.evo4j.client.settle.BroadcastReply;
import org.evo4j.client.settle.DisabledKeys;
import org.evo4j.client.settle.Event;
import org.evo4j.client.settle.Finding;
import org.evo4j.client.settle.Judgement;
import org.evo4j.client.settle.LaneState;
import org.evo4j.client.settle.Next;
import org.evo4j.client.settle.ProofReply;
import org.evo4j.client.settle.Settlement;
import org.evo4j.client.settle.StateProof;
import org.evo4j.client.settle.WaitReply;
import org.evo4j.client.settle.WriteHistory;
import org.evo4j.client.spi.Engine;
import org.evo4j.client.state.Observed;
import org.evo4j.client.state.StateReader;
import org.evo4j.client.state.StateSnapshot;
import org.evo4j.contract.DocumentType;
import org.evo4j.kind.Lane;
import org.evo4j.kind.StateKey;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.nonce.NonceState;
import org.evo4j.transition.SignedTransition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Does the network's part for settlements of one lane: for a client's one, or for many of an outbox's at once. */
public final class SettlementDriver {
    private static final Logger LOG = LoggerFactory.getLogger(SettlementDriver.class);

    /** A node that has a write in a block says so at once. */
    static final Duration QUESTION_TIME = Duration.ofSeconds(1);

    private static final List<Class<?>> RANKS = List.of(
            WaitReply.Shown.class,
            WaitReply.Succeeded.class,
            WaitReply.PaidFailure.class,
            WaitReply.Unanswered.class,
            WaitReply.NotFound.class);

    private final Calls calls;
    private final StateReader state;
    private final NonceAllocator nonces;
    private final RecentWrites recent;
    private final TransitionRpc rpc;
    private final BlockProver prover;
    private final Lane lane;
    private final Supplier<CallDeadline> deadline;
    private final StateSnapshot types;
    private Optional<String> lastFailure = Optional.empty();

    /** {@code deadline} is called before every request. */
    public SettlementDriver(
            Calls calls,
            StateReader state,
            NonceAllocator nonces,
            RecentWrites recent,
            BlockProver prover,
            Lane lane,
            Supplier<CallDeadline> deadline) {
        this.calls = calls;
        this.state = state;
        this.nonces = nonces;
        this.recent = recent;
        this.rpc = new TransitionRpc(calls, state);
        this.prover = prover;
        this.lane = lane;
        this.deadline = deadline;
        this.types = new StateSnapshot(state, deadline);
    }

    public Next next(Settlement settlement) {
        return settlement.next(calls.now(), calls.pool().size());
    }

    public void tell(Settlement settlement, Event event) {
        LOG.debug(
                "{} with nonce {}: {}", settlement.latest(), settlement.latest().nonce(), event);
        settlement.on(event, calls.now(), calls.pool().size());
        for (URI node : settlement.takeContradicted()) {
            calls.pool()
                    .backOff(
                            node,
                            "proofs contradict what it said of " + settlement.latest(),
                            deadline.get().policy());
        }
    }

    public LaneState readNonces() {
        Observed<NonceState> seen = nonces.read(lane, deadline.get());
        return new LaneState(seen.value(), seen.height(), seen.block().protocol());
    }

    /** Judges settlements from reads that they share and that follow {@code before}. One that throws holds up no other. */
    public void judge(
            LaneState before,
            Map<Settlement, WriteHistory> settlements,
            BiConsumer<Settlement, RuntimeException> onFailure) {
        StateSnapshot snapshot = new StateSnapshot(state, deadline);
        settlements
                .keySet()
                .forEach(each -> each.versions()
                        .forEach(version -> snapshot.expect(Kinds.of(version).evidence(version))));
        AtomicReference<LaneState> last = new AtomicReference<>(before);
        Supplier<NonceState> after = () -> {
            if (requireNonNull(last.get()).height() < snapshot.height()) {
                last.set(readNonces());
            }
            return requireNonNull(last.get()).nonces();
        };
        // Commits come first, because each accounts for a nonce that could otherwise have changed another's target.
        Map<Settlement, WriteHistory> left = new LinkedHashMap<>(settlements);
        for (boolean commitsOnly : List.of(true, false)) {
            for (Settlement settlement : List.copyOf(left.keySet())) {
                try {
                    WriteHistory history = requireNonNull(left.get(settlement));
                    Judgement judgement = Judgement.of(
                            settlement.versions(), before, snapshot, after, history, settlement.lastOpen());
                    if (judgement.finding() == Finding.COMMITTED) {
                        recent.provedToHaveRun(judgement.versions().get(0));
                    } else if (commitsOnly) {
                        continue;
                    } else if (judgement.finding() == Finding.OPEN
                            && isFinalAsSigned(settlement, history)
                            && DisabledKeys.end(recent.withRetries(settlement.versions()), snapshot, after)) {
                        judgement = judgement.withKeysDisabled();
                    }
                    StateProof proof = new StateProof(Math.max(before.height(), snapshot.height()), snapshot::receipt);
                    tell(settlement, new Event.StateRead(judgement, proof));
                } catch (RuntimeException e) {
                    onFailure.accept(settlement, e);
                }
                left.remove(settlement);
            }
        }
    }

    /** Whether every version of a write is known, and its driver will sign no other. */
    private static boolean isFinalAsSigned(Settlement settlement, WriteHistory history) {
        return settlement.role() != Settlement.Role.RESIGN && history.origin().isHere();
    }

    /**
     * Starts the request that a settlement needs, if it needs one and a node may be asked. Running the result waits for
     * the reply, and tells the settlement.
     */
    public Optional<Runnable> start(Settlement settlement, Supplier<WriteHistory> history) {
        Next next = next(settlement);
        if (next instanceof Next.Send send) {
            return calls.pool()
                    .pick(send.passOver(), deadline.get())
                    .map(node -> send(settlement, node, send.version()));
        } else if (next instanceof Next.Ask ask) {
            // A question that the deadline cuts short would pass for a hash that is not found.
            return Optional.of(ask)
                    .filter(any -> deadline.get().remaining().compareTo(QUESTION_TIME) >= 0)
                    .flatMap(any -> calls.pool().pick(ask.passOver(), deadline.get()))
                    .map(node -> ask(settlement, node, ask.rounds(), history.get(), QUESTION_TIME));
        } else if (next instanceof Next.Prove prove) {
            return prover.pick(prove.passOver(), deadline.get())
                    .map(node -> () -> tell(settlement, new Event.Proved(node.address(), prove(node, prove))));
        } else if (next instanceof Next.Probe probe) {
            return Optional.of(() ->
                    tell(settlement, new Event.Probed(probe.node(), rpc.probe(probe.node(), deadline.get()))));
        }
        return Optional.empty();
    }

    /** Makes ready a wait for the result of these bytes, which touches nothing of this driver's when it runs. */
    public Optional<Engine.ResultPoll> poll(SignedTransition version, Set<URI> passOver) {
        Optional<DocumentType> type = typeOf(version);
        CallDeadline own = deadline.get();
        return calls.pool().pick(passOver, own).map(node -> new Engine.ResultPoll() {
            @Override
            public URI node() {
                return node.address();
            }

            @Override
            public Optional<StateProof> await() {
                try {
                    WaitReply reply = rpc.ask(
                                    node,
                                    version,
                                    type,
                                    any -> true,
                                    own,
                                    own.policy().pollTimeout())
                            .get();
                    return reply instanceof WaitReply.Shown shown && shown.conclusive()
                            ? Optional.of(shown.proof())
                            : Optional.empty();
                } catch (NodeFailure | Evo4jException noAnswer) {
                    return Optional.empty();
                }
            }
        });
    }

    /** Lets the client's other parts learn from a verdict. Returns the other write that nodes confirmed to have taken the nonce. */
    public Optional<SignedTransition> record(Settlement settlement, Next.Done done) {
        SignedTransition version = done.version();
        done.proof().ifPresent(proof -> {
            nonces.spent(lane, version.nonce(), proof.height());
            state.forget(Kinds.of(version).changes(version));
            if (Kinds.key(version).equals(StateKey.outsideContracts(lane.ownerId()))) {
                state.forgetKeys(lane.ownerId());
            }
        });
        if (done.basis() == Next.Basis.PROVED_TO_HAVE_RUN) {
            recent.provedToHaveRun(version);
        }
        Optional<SignedTransition> taker = settlement.nonceTaker(calls.pool().size());
        taker.ifPresent(recent::reportedInBlock);
        return taker;
    }

    /** Sends bytes to one node, twice if need be, to learn whether it keeps them for the next block. */
    public boolean isKeptInMempool(SignedTransition version) {
        BroadcastReply reply = new BroadcastReply.Accepted();
        Optional<Node> node = calls.pool().pick(Set.of(), deadline.get());
        for (int sends = 0; sends < 2 && node.isPresent() && reply instanceof BroadcastReply.Accepted; sends++) {
            reply = orElse(rpc.send(node.get(), version, deadline.get()), new BroadcastReply.Unanswered());
        }
        return reply instanceof BroadcastReply.InMempool;
    }

    /** Why the last request that failed did. */
    Optional<String> lastFailure() {
        return lastFailure;
    }

    /** Asks one node about versions, a round at a time. Only one of them can have spent the nonce, so that answer ends it. */
    Runnable ask(
            Settlement settlement,
            Node node,
            List<List<SignedTransition>> rounds,
            WriteHistory history,
            Duration timeout) {
        IntFunction<List<Supplier<WaitReply>>> start = round -> rounds.get(round).stream()
                .map(version -> rpc.ask(node, version, typeOf(version), history::ownsId, deadline.get(), timeout))
                .toList();
        List<Supplier<WaitReply>> first = start.apply(0);
        return () -> {
            List<WaitReply> replies = new ArrayList<>();
            for (int round = 0;
                    round < rounds.size()
                            && replies.stream().noneMatch(reply -> reply.spendsNonce(ProtocolVersion.OLDEST));
                    round++) {
                (round == 0 ? first : start.apply(round))
                        .forEach(reply -> replies.add(orElse(reply, new WaitReply.Unanswered())));
            }
            WaitReply best =
                    Collections.min(replies, Comparator.comparingInt(reply -> RANKS.indexOf(reply.getClass())));
            tell(
                    settlement,
                    new Event.Reported(
                            node.address(),
                            best instanceof WaitReply.NotFound ? new WaitReply.NotFound(replies.size()) : best));
        };
    }

    private Optional<DocumentType> typeOf(SignedTransition version) {
        StateKey key = Kinds.key(version);
        return key.documentId().flatMap(any -> types.type(key.contractId(), key.typeName()));
    }

    /** It runs after those of the other settlements, whose answers often hold this write too. */
    private ProofReply prove(Node node, Next.Prove request) {
        return state.knownProtocol().hasBlockProofs()
                ? prover.prove(node, request, recent.withRetries(request.versions()), deadline)
                : new ProofReply.None();
    }

    private Runnable send(Settlement settlement, Node node, SignedTransition version) {
        recent.sending(settlement.versions());
        Supplier<BroadcastReply> pending = rpc.send(node, version, deadline.get());
        return () -> {
            BroadcastReply reply = orElse(pending, new BroadcastReply.Unanswered());
            noteReply(reply);
            tell(settlement, new Event.Sent(node.address(), reply));
        };
    }

    /** Anything but an acknowledgement suggests that what the client has cached is out of date. */
    void noteReply(BroadcastReply reply) {
        if (!(reply instanceof BroadcastReply.Accepted || reply instanceof BroadcastReply.InMempool)) {
            nonces.doubt(lane);
        }
        if (reply instanceof BroadcastReply.Refused refused && refused.error().isAboutSignature()) {
            state.forgetKeys(lane.ownerId());
        }
    }

    private <T> T orElse(Supplier<T> reply, T unanswered) {
        try {
            return reply.get();
        } catch (NodeFailure failure) {
            lastFailure = Optional.of(failure.describe());
            return unanswered;
        }
    }
}
