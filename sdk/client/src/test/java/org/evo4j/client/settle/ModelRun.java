package org.evo4j.client.settle;

import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.client.Outcome;
import org.evo4j.client.nonce.RecentWrites;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.document.ReferencedEntity;
import org.evo4j.identity.Identity;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.kind.ProvedNames;
import org.evo4j.kind.ProvedState;
import org.evo4j.kind.ProvedTokens;
import org.evo4j.nonce.NonceState;
import org.evo4j.query.DocumentQuery;
import org.evo4j.transition.SignedTransition;

/** One settlement of a case's first write among three nodes, with every open question left to {@link Choices}. */
final class ModelRun implements ProvedState {
    private static final List<URI> NODES = List.of(URI.create("node:0"), URI.create("node:1"), URI.create("node:2"));
    private static final int MOST_STEPS = 120;

    /** Further questions only repeat the earlier ones, so blocks between them add no new interleaving. */
    private static final int QUESTIONS_BETWEEN_BLOCKS = 2;

    /** How the odd node out behaves. */
    enum Odd {
        HONEST,
        CLAIMS_FAILURE,
        CLAIMS_SUCCESS,
        CLAIMS_NOT_FOUND,
        STALE
    }

    /** What the settling process remembers. A crash at any step leaves a new settlement on a later chain. */
    enum Memory {
        SOLE_WRITER,
        ALL_WRITES,
        OWN_WRITE,
        CRASHED
    }

    private final ModelCase setting;
    private final Choices choices;
    private final ModelChain chain;
    private final SignedTransition first;
    private final List<SignedTransition> waiting;
    private final RecentWrites recent = new RecentWrites();
    private final Odd odd;
    private final Memory memory;
    private final List<String> trace = new ArrayList<>();
    private final Map<Identifier, Optional<Document>> read = new HashMap<>();
    private NonceState lastNonces;
    private int staleAt;
    private int floor;
    private int turn;
    private int questions;
    private long now;

    ModelRun(ModelCase setting, Odd odd, Memory memory, Choices choices) {
        this.setting = setting;
        this.odd = odd;
        this.memory = memory;
        this.choices = choices;
        this.first = setting.first();
        this.chain = new ModelChain(ModelCase.CONTRACT, setting.protocol(), setting.stored());
        this.waiting = new ArrayList<>(setting.others());
        waiting.add(first);
    }

    /** Returns the outcome's label, having checked it against the chain. */
    String run() {
        remember();
        Settlement settlement = new Settlement(
                List.of(first),
                Settlement.Role.SEND,
                new Settlement.Pace(Duration.ofSeconds(4), Duration.ZERO),
                Settlement.BlockProofs.NEVER,
                memory == Memory.CRASHED,
                Optional.empty());
        for (int step = 0; step < MOST_STEPS; step++) {
            Next next = settlement.next(now, NODES.size());
            if (next instanceof Next.Done done) {
                check(done);
                return done.outcome().label();
            }
            if (next instanceof Next.AwaitBlock && !awaitBlock()) {
                return "pending";
            }
            Optional<Event> event = perform(next, settlement);
            event.ifPresent(happened -> settlement.on(happened, now, NODES.size()));
        }
        throw failure("no verdict after " + MOST_STEPS + " steps");
    }

    private void remember() {
        boolean knowsAll = memory == Memory.SOLE_WRITER || memory == Memory.ALL_WRITES;
        if (memory == Memory.SOLE_WRITER) {
            recent.declareSoleWriter(first.ownerId());
        }
        if (memory != Memory.CRASHED) {
            // Another process copies our entropy only if the caller chose it.
            boolean copied = setting.others().stream().anyMatch(other -> other.kind() == first.kind());
            recent.prepared(
                    new RecentWrites.Entry(),
                    first,
                    copied && !knowsAll,
                    NonceState.UNUSED,
                    !setting.stored().isEmpty());
        }
        setting.others().stream()
                .filter(other -> knowsAll && other.ownerId().equals(first.ownerId()))
                .forEach(other -> recent.prepared(new RecentWrites.Entry(), other, false, NonceState.UNUSED, false));
    }

    private Optional<Event> perform(Next next, Settlement settlement) {
        if (next instanceof Next.Send send) {
            int node = pick(send.passOver());
            BroadcastReply reply = node == 0 && odd == Odd.CLAIMS_FAILURE
                    ? new BroadcastReply.Refused(ModelChain.error(ErrorKind.IDENTITY_INSUFFICIENT_BALANCE))
                    : chain.admit(first, chain.blocks.get(heightOf(node)));
            return Optional.of(new Event.Sent(NODES.get(node), reply));
        } else if (next instanceof Next.Ask ask) {
            if (questions++ < QUESTIONS_BETWEEN_BLOCKS) {
                mayRunWrites();
            }
            return Optional.of(ask(pick(ask.passOver())));
        } else if (next instanceof Next.AwaitBlock await) {
            now += await.longest().toNanos();
            return Optional.of(ask(pick(Set.of())));
        } else if (next instanceof Next.Probe probe) {
            int height = heightOf(NODES.indexOf(probe.node()));
            floor = Math.max(floor, height);
            return Optional.of(
                    new Event.Probed(probe.node(), height < floor ? Witnesses.Status.STALE : Witnesses.Status.FRESH));
        } else if (next instanceof Next.Pause pause) {
            now += pause.duration().toNanos();
            return Optional.empty();
        }
        return Optional.of(readState(settlement));
    }

    private Event readState(Settlement settlement) {
        LaneState before = new LaneState(provedBlock().nonce(first.ownerId()), floor, setting.protocol());
        read.clear();
        lastNonces = null;
        Supplier<NonceState> after = () -> {
            lastNonces = lastNonces == null ? provedBlock().nonce(first.ownerId()) : lastNonces;
            return lastNonces;
        };
        Judgement judgement = Judgement.of(List.of(first), before, this, after, history(), settlement.lastOpen());
        trace.add(judgement.finding() + " at " + before.height() + ".." + floor);
        return new Event.StateRead(judgement, new StateProof(floor, signed -> Optional.empty()));
    }

    private Event ask(int node) {
        int height = heightOf(node);
        ModelChain.Block block = chain.blocks.get(height);
        Optional<ErrorKind> result = block.results().get(first);
        Odd behaviour = node == 0 ? odd : Odd.HONEST;
        WaitReply reply;
        if (behaviour == Odd.CLAIMS_FAILURE) {
            reply = new WaitReply.PaidFailure(first, ModelChain.error(ErrorKind.DUPLICATE_UNIQUE_INDEX));
        } else if (behaviour == Odd.CLAIMS_SUCCESS || (behaviour != Odd.CLAIMS_NOT_FOUND && block.ran(first))) {
            boolean shows = height >= floor
                    && first.isShownBy(Optional.ofNullable(block.documents().get(first.documentId())));
            floor = Math.max(floor, height);
            reply = shows
                    ? new WaitReply.Shown(
                            first,
                            new StateProof(height, signed -> Optional.empty()),
                            history().ownsId(first))
                    : new WaitReply.Succeeded(first, false);
        } else if (behaviour == Odd.CLAIMS_NOT_FOUND || !block.results().containsKey(first)) {
            reply = new WaitReply.NotFound(1);
        } else {
            reply = new WaitReply.PaidFailure(first, ModelChain.error(result.orElseThrow()));
        }
        trace.add("node " + node + " " + reply.getClass().getSimpleName());
        return new Event.Reported(NODES.get(node), reply);
    }

    /** Waiting in vain changes nothing, so some write runs now, or none ever does. */
    private boolean awaitBlock() {
        if (waiting.isEmpty()) {
            // A last look, or two if the stale node serves the first.
            return questions++ < QUESTIONS_BETWEEN_BLOCKS + 3;
        }
        runOne(choices.below(waiting.size()));
        mayRunWrites();
        return true;
    }

    /** Any of the waiting writes may run now, in any order. Those that never run are covered by the smaller cases. */
    private void mayRunWrites() {
        for (int choice = choices.below(waiting.size() + 1); choice > 0; choice = choices.below(waiting.size() + 1)) {
            runOne(choice - 1);
        }
    }

    private void runOne(int index) {
        SignedTransition signed = waiting.remove(index);
        chain.run(signed);
        trace.add("block: "
                + (signed.equals(first) ? "ours" : "other " + setting.others().indexOf(signed)));
        if (odd == Odd.STALE && staleAt == chain.blocks.size() - 2 && !waiting.isEmpty() && choices.either()) {
            staleAt++;
        }
        // The process proves its other creates as soon as they run.
        if (!signed.equals(first)
                && chain.tip().ran(signed)
                && recent.find(signed).isPresent()
                && recent.history(List.of(signed)).ownsId(signed)) {
            recent.provedToHaveRun(signed);
        }
    }

    /** The block of the next proved answer. The stale node's is taken unless a higher one was seen. */
    private ModelChain.Block provedBlock() {
        mayRunWrites();
        int height = heightOf(pick(Set.of()));
        floor = height >= floor ? height : chain.blocks.size() - 1;
        return chain.blocks.get(floor);
    }

    private int heightOf(int node) {
        return node == 0 && odd == Odd.STALE ? staleAt : chain.blocks.size() - 1;
    }

    private int pick(Set<URI> passOver) {
        do {
            turn = (turn + 1) % NODES.size();
        } while (passOver.size() < NODES.size() && passOver.contains(NODES.get(turn)));
        return turn;
    }

    /** Starts the rotation of nodes so that the odd one is asked first, second or third. */
    ModelRun startingAt(int node) {
        turn = node;
        return this;
    }

    private WriteHistory history() {
        WriteHistory known = recent.history(List.of(first));
        // The model's sole writer has been running for long.
        return new WriteHistory(
                known.earlier(),
                known.readyAtEarlier(),
                known.origin(),
                known.signedHere(),
                known.soleWriter(),
                true,
                false,
                known.othersOnTarget(),
                known.othersUnder());
    }

    private void check(Next.Done done) {
        Outcome outcome = done.outcome();
        boolean versionRan = hasRun(setting::isVersion);
        if (outcome instanceof Outcome.Committed && !versionRan) {
            throw failure("committed, but no version ran");
        }
        if (outcome instanceof Outcome.Rejected rejected && !rejected.nonceSpent()) {
            boolean objected =
                    chain.blocks.stream().anyMatch(block -> chain.admit(first, block) instanceof BroadcastReply.Refused)
                            || chain.tip()
                                    .results()
                                    .getOrDefault(first, Optional.empty())
                                    .isPresent();
            if (!objected) {
                throw failure("rejected, though no honest node objects");
            }
        } else if (outcome instanceof Outcome.Undecidable) {
            boolean alone = setting.others().stream().noneMatch(chain.tip().results()::containsKey);
            if (alone && odd == Odd.HONEST) {
                throw failure("undecidable, though no other write entered a block and all nodes are honest");
            }
        } else if (!(outcome instanceof Outcome.Committed)) {
            List.copyOf(waiting).forEach(chain::run);
            chain.run(first);
            if (hasRun(first::equals)) {
                throw failure(outcome.label() + ", but it ran or still could");
            }
        }
    }

    private boolean hasRun(Predicate<SignedTransition> wanted) {
        return chain.blocks.stream()
                .anyMatch(block ->
                        block.results().keySet().stream().filter(wanted).anyMatch(block::ran));
    }

    private AssertionError failure(String what) {
        return new AssertionError("model: " + what + "; " + setting + ", " + odd + ", " + memory + ", " + trace);
    }

    @Override
    public Optional<DataContract> contract(Identifier id) {
        return Optional.of(ModelCase.CONTRACT);
    }

    @Override
    public Optional<DocumentType> type(Identifier contractId, String name) {
        return Optional.of(ModelCase.CONTRACT.documentType(name));
    }

    @Override
    public Optional<Document> document(DocumentType type, Identifier id) {
        // No write of a case has any other id for this document, so only this read can show a difference.
        if (!id.equals(first.documentId())) {
            return Optional.empty();
        }
        return read.computeIfAbsent(
                id, any -> Optional.ofNullable(provedBlock().documents().get(id)));
    }

    @Override
    public Optional<Bytes> entry(Document document) {
        throw new UnsupportedOperationException();
    }

    @Override
    public Optional<Bytes> entry(DocumentQuery query) {
        throw new UnsupportedOperationException();
    }

    @Override
    public Optional<Identity> identity(Identifier id) {
        throw new AssertionError("the model has only a document");
    }

    @Override
    public Map<PlatformAddress, Long> nonces(List<PlatformAddress> addresses) {
        throw new AssertionError("the model has only a document");
    }

    @Override
    public ProvedTokens tokens() {
        throw new AssertionError("the model has no tokens");
    }

    @Override
    public ProvedNames names() {
        throw new AssertionError("the model has no names");
    }

    @Override
    public boolean exists(ReferencedEntity entity) {
        throw new UnsupportedOperationException("a settlement checks no references");
    }
}
