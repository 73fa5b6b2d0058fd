package org.evo4j.client.delivery;

import java.net.URI;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.evo4j.Evo4jException;
import org.evo4j.client.Broadcast;
import org.evo4j.client.CancelledException;
import org.evo4j.client.NodesUnavailableException;
import org.evo4j.client.Outcome;
import org.evo4j.client.node.CallDeadline;
import org.evo4j.client.node.Calls;
import org.evo4j.client.node.Node;
import org.evo4j.client.node.NodePool;
import org.evo4j.client.nonce.NonceAllocator;
import org.evo4j.client.nonce.RecentWrites;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.client.settle.BroadcastReply;
import org.evo4j.client.settle.Next;
import org.evo4j.client.settle.Settlement;
import org.evo4j.client.settle.Witnesses;
import org.evo4j.client.settle.WriteHistory;
import org.evo4j.client.state.StateReader;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.kind.Lane;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The second phase of a client's own writes: drives one settlement on the calling thread, under one deadline. */
public final class DirectDelivery {
    private static final Logger LOG = LoggerFactory.getLogger(DirectDelivery.class);

    /** How far a call goes. */
    public enum Mode {
        /** Reads the state, and does not wait for an open nonce. */
        CHECK,
        WAIT,
        SEND_AND_WAIT
    }

    private final Calls calls;
    private final StateReader state;
    private final NonceAllocator nonces;
    private final RecentWrites recent;
    private final BlockProver prover;
    private final boolean draftTransitions;

    public DirectDelivery(
            Calls calls,
            StateReader state,
            NonceAllocator nonces,
            RecentWrites recent,
            BlockProver prover,
            boolean draftTransitions) {
        this.calls = calls;
        this.state = state;
        this.nonces = nonces;
        this.recent = recent;
        this.prover = prover;
        this.draftTransitions = draftTransitions;
    }

    /** Sends until a node takes the bytes or knows them, or enough nodes refuse them. */
    public Broadcast broadcast(SignedTransition signed, CallDeadline deadline) {
        checkSendable(signed);
        Optional<RecentWrites.Entry> entry = Kinds.find(signed).map(kind -> recent.track(List.of(signed)));
        entry.ifPresent(known -> {
            recent.sending(List.of(signed));
            nonces.hold(signed, known);
        });
        BroadcastReply reply = firstTrustedReply(signed, deadline);
        Optional<ConsensusError> refusal =
                reply instanceof BroadcastReply.Refused refused ? Optional.of(refused.error()) : Optional.empty();
        entry.ifPresent(known -> {
            driver(Kinds.lane(signed), deadline).noteReply(reply);
            recent.refused(known, refusal);
            refusal.ifPresent(any -> nonces.free(Kinds.lane(signed), signed.nonce(), known));
        });
        if (refusal.isPresent()) {
            return new Broadcast.Refused(signed.hash(), refusal.get());
        }
        return reply instanceof BroadcastReply.Accepted
                ? new Broadcast.Accepted(signed.hash())
                : new Broadcast.AlreadyKnown(signed.hash());
    }

    /** Settles a write. {@code given} are versions of it under one nonce, of which the last is the one to send. */
    public Outcome settle(List<SignedTransition> given, Mode mode, CallDeadline deadline) {
        Kinds.requireOneNonce(given);
        SignedTransition latest = given.get(given.size() - 1);
        Lane lane = Kinds.lane(latest);
        boolean sends = mode == Mode.SEND_AND_WAIT;
        if (sends) {
            checkSendable(latest);
        }
        RecentWrites.Entry entry = recent.track(given);
        if (sends) {
            nonces.hold(latest, entry);
        }
        long started = calls.now();
        Settlement settlement = new Settlement(
                recent.versions(entry, given),
                sends ? Settlement.Role.SEND : Settlement.Role.WATCH,
                new Settlement.Pace(deadline.policy().pollTimeout(), Duration.ZERO),
                prover.policy(),
                false,
                recent.refusal(entry));
        SettlementDriver driver = driver(lane, deadline);
        Outcome outcome = new Wait(settlement, driver, mode, deadline).run();
        if (outcome instanceof Outcome.Pending) {
            nonces.doubt(lane);
            recent.refused(entry, sends ? Optional.empty() : recent.refusal(entry));
        } else {
            nonces.free(lane, latest.nonce(), entry);
            if (!outcome.isFinal()) {
                recent.refused(entry, outcome.reportedError());
            }
        }
        LOG.debug("{}", outcome);
        calls.observe(observer -> observer.onOutcome(outcome, calls.since(started)));
        return outcome;
    }

    /** Asks nodes for the proof that a block holds one of these versions of a write. */
    public Optional<Receipt> blockReceipt(List<SignedTransition> versions, CallDeadline deadline) {
        Kinds.requireOneNonce(versions);
        if (!state.provesBlocks(deadline)) {
            throw new Evo4jException("a block's proof needs protocol 15, and a client that checks proofs");
        }
        return new ReceiptSearch(calls, prover, versions, deadline)
                .run(state.latestBlock(deadline).height());
    }

    /** Gives back the nonce of a write that was never sent. */
    public boolean release(SignedTransition signed) {
        Optional<RecentWrites.Entry> unsent = recent.find(signed).filter(entry -> !recent.wasSent(signed));
        if (unsent.isEmpty() || !Kinds.of(signed).bindsNonce()) {
            return unsent.filter(entry -> nonces.free(Kinds.lane(signed), signed.nonce(), entry))
                    .isPresent();
        }
        boolean cancelled = recent.isOnlyAsPrepared(unsent.get())
                && nonces.cancel(Kinds.lane(signed), signed.nonce(), unsent.get());
        if (cancelled) {
            recent.release(unsent.get());
        }
        return cancelled;
    }

    private SettlementDriver driver(Lane lane, CallDeadline deadline) {
        return new SettlementDriver(calls, state, nonces, recent, prover, lane, () -> deadline);
    }

    private BroadcastReply firstTrustedReply(SignedTransition signed, CallDeadline deadline) {
        TransitionRpc rpc = new TransitionRpc(calls, state);
        Witnesses witnesses = new Witnesses();
        Map<URI, ConsensusError> refusers = new LinkedHashMap<>();
        Set<URI> tried = new HashSet<>();
        Map<URI, String> causes = new LinkedHashMap<>();
        Throwable other = null;
        try {
            for (int i = 0; i < NodePool.WORKING_SET; i++) {
                Map.Entry<URI, BroadcastReply> said = calls.retrying(
                        TransitionRpc.BROADCAST,
                        deadline,
                        tried,
                        node -> Map.entry(
                                node.address(), rpc.send(node, signed, deadline).get()));
                if (!(said.getValue() instanceof BroadcastReply.Refused refused)) {
                    return said.getValue();
                }
                refusers.put(said.getKey(), refused.error());
                causes.put(said.getKey(), "it refuses, and too few others confirm it: " + refused.error());
                witnesses.note(said.getKey(), rpc.probe(said.getKey(), deadline));
                if (witnesses.confirm(refusers.keySet(), calls.pool().size())) {
                    return new BroadcastReply.Refused(
                            Witnesses.commonest(refusers.values()).orElseThrow());
                }
            }
        } catch (CancelledException e) {
            throw new CancelledException(e, signed);
        } catch (NodesUnavailableException e) {
            causes.putAll(e.causes());
            other = e.getCause();
        } catch (RuntimeException e) {
            other = e;
        }
        NodesUnavailableException unknown = new NodesUnavailableException(
                other == null ? "the broadcast" : "the broadcast (" + describe(other) + ")",
                causes,
                Optional.of(signed));
        Optional.ofNullable(other).ifPresent(unknown::addSuppressed);
        throw unknown;
    }

    private static String describe(Throwable failure) {
        return Json.printable(
                failure instanceof Evo4jException ? String.valueOf(failure.getMessage()) : failure.toString());
    }

    private void checkSendable(SignedTransition signed) {
        if (!draftTransitions
                && Kinds.find(signed).filter(kind -> kind.isUnreleased(signed)).isPresent()) {
            throw new IllegalArgumentException(
                    signed + " is a draft; only a client built with draftContractTransitions() sends one");
        }
        UnsignedWrite.checkSize(signed.size());
    }

    /** One call's loop. */
    private final class Wait {
        private final Settlement settlement;
        private final SettlementDriver driver;
        private final Mode mode;
        private final CallDeadline deadline;
        private final Set<URI> polled = new HashSet<>();
        private int idleRounds;

        Wait(Settlement settlement, SettlementDriver driver, Mode mode, CallDeadline deadline) {
            this.settlement = settlement;
            this.driver = driver;
            this.mode = mode;
            this.deadline = deadline;
        }

        Outcome run() {
            Optional<String> trouble = Optional.empty();
            try {
                for (Next next = driver.next(settlement); ; next = driver.next(settlement)) {
                    if (next instanceof Next.Done done) {
                        return finish(done);
                    }
                    boolean checked = mode == Mode.CHECK
                            && next instanceof Next.AwaitBlock
                            && settlement.lastOpen().isPresent();
                    if (checked || deadline.isSpent()) {
                        break;
                    }
                    try {
                        perform(next);
                        trouble = Optional.empty();
                    } catch (CancelledException e) {
                        throw e;
                    } catch (RuntimeException e) {
                        // Whatever went wrong in looking says nothing about the write itself.
                        trouble = deadline.isSpent() && idleRounds > 0 ? trouble : Optional.of(describe(e));
                        LOG.debug(
                                "A step of the wait for {} failed",
                                settlement.latest(),
                                e instanceof Evo4jException ? null : e);
                        backOff();
                    }
                }
            } catch (CancelledException e) {
                trouble = Optional.ofNullable(e.getMessage());
            }
            String detail = trouble.orElseGet(this::lastSeen);
            return settlement
                    .verdictSoFar(calls.pool().size())
                    .map(this::finish)
                    .orElseGet(() -> new Outcome.Pending(settlement.latest(), detail));
        }

        private void perform(Next next) {
            if (next instanceof Next.ReadState || (next instanceof Next.AwaitBlock && mode == Mode.CHECK)) {
                driver.judge(driver.readNonces(), Map.of(settlement, history()), (same, failure) -> {
                    throw failure;
                });
            } else if (next instanceof Next.AwaitBlock await) {
                poll(await);
            } else if (next instanceof Next.Pause pause) {
                calls.pause(deadline.cap(pause.duration()));
            } else {
                driver.start(settlement, this::history).ifPresentOrElse(Runnable::run, this::backOff);
            }
        }

        private void poll(Next.AwaitBlock await) {
            if (!polled.isEmpty()) {
                backOff(); // a node may end its wait at once
            }
            Duration wanted = Collections.max(List.of(await.longest(), SettlementDriver.QUESTION_TIME));
            // Half of what remains is kept for reading the state, should the node stay silent.
            Duration timeout = Collections.min(List.of(
                    wanted,
                    deadline.policy().pollTimeout(),
                    deadline.remaining().dividedBy(2)));
            Optional<Node> node = timeout.toMillis() == 0 ? Optional.empty() : calls.next(polled, deadline);
            node.ifPresentOrElse(
                    picked -> driver.ask(settlement, picked, List.of(List.of(await.version())), history(), timeout)
                            .run(),
                    this::backOff);
        }

        private void backOff() {
            calls.pause(deadline.cap(calls.backoff(deadline.policy(), ++idleRounds)));
        }

        private WriteHistory history() {
            return recent.history(settlement.versions());
        }

        private Outcome finish(Next.Done done) {
            if (done.outcome() instanceof Outcome.Undecidable && prover.isOverLimit(Kinds.lane(done.version()))) {
                return new Outcome.Pending(
                        settlement.latest(),
                        "its nonce is spent, and nodes have served as many whole blocks as they allow in an hour; ask again later");
            }
            driver.record(settlement, done);
            return done.outcome();
        }

        private String lastSeen() {
            String nonce = settlement.hasEnded()
                    ? "its nonce is spent, and nodes have not yet confirmed by what"
                    : settlement
                            .lastOpen()
                            .map(lane -> "its nonce was unspent at height " + lane.height())
                            .or(driver::lastFailure)
                            .orElse("no node has reported on it");
            return nonce
                    + settlement
                            .unconfirmedError()
                            .map(error -> "; some report " + error)
                            .orElse("");
        }
    }
}
