package org.evo4j.client.prepare;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.TimeSource;
import org.evo4j.client.Author;
import org.evo4j.client.RefusedException;
import org.evo4j.client.WriteOptions;
import org.evo4j.client.node.CallDeadline;
import org.evo4j.client.nonce.NonceAllocator;
import org.evo4j.client.nonce.RecentWrites;
import org.evo4j.client.state.StateReader;
import org.evo4j.client.state.StateSnapshot;
import org.evo4j.kind.IdSource;
import org.evo4j.kind.Kind;
import org.evo4j.kind.Lane;
import org.evo4j.kind.ProvedState;
import org.evo4j.kind.TargetState;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.kind.WriteContext;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.nonce.NonceState;
import org.evo4j.transition.SignedTransition;
import org.evo4j.write.WriteRequest;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The first phase of a write, in the order that wastes nothing: checks, then the key, then the nonce, then the signature. */
public final class Preparer {
    private static final Logger LOG = LoggerFactory.getLogger(Preparer.class);
    private static final int MOST_FEE_STEPS = 10;
    private static final int MAX_FEE_INCREASE = 0xffff;

    private final StateReader state;
    private final NonceAllocator nonces;
    private final RecentWrites recent;
    private final TimeSource time;
    private final RandomGenerator random;
    private final boolean draftTransitions;
    private final boolean strictProtocol;

    private record Checked(UnsignedWrite write, KeyChooser.Chosen signer) {}

    public Preparer(
            StateReader state,
            NonceAllocator nonces,
            RecentWrites recent,
            TimeSource time,
            RandomGenerator random,
            boolean draftTransitions,
            boolean strictProtocol) {
        this.strictProtocol = strictProtocol;
        this.state = state;
        this.nonces = nonces;
        this.recent = recent;
        this.time = time;
        this.random = random;
        this.draftTransitions = draftTransitions;
    }

    /** Prepares a write. The request is made from the same state that it is then checked against. */
    public SignedTransition prepare(
            Function<ProvedState, WriteRequest> request, Author author, WriteOptions options, CallDeadline deadline) {
        Function<WriteContext, UnsignedWrite> check = context -> {
            WriteRequest made = request.apply(context.state());
            Kinds.requireDecidable(
                    Kinds.of(made),
                    recent.isSoleWriter(author.id()),
                    options,
                    () -> state.verifies()
                            && context.protocol().hasBlockProofs()
                            && (options.protocol().isPresent() || !WriteContext.isOffline(options)));
            return Kinds.of(made).check(made, context);
        };
        ProtocolVersion protocol = protocol(options, deadline);
        Checked checked = check(check, author, options, protocol, deadline);
        Lane lane = checked.write().lane();
        if (options.nonce().isPresent()) {
            long nonce = options.nonce().getAsLong();
            nonces.requireNotOfAnOutbox(lane, nonce);
            SignedTransition signed =
                    signUnseen(checked, nonce, options.userFeeIncrease(), Bytes.EMPTY, recent::wasRefused);
            nonces.hold(
                    signed, recent.preparedWithNonce(signed, options.entropy().isPresent(), nonces.lastProved(lane)));
            return signed;
        }
        RecentWrites.Entry entry = new RecentWrites.Entry();
        long nonce = nonces.reserve(checked.write(), entry, deadline);
        try {
            // Reading the nonce may have revealed an upgrade.
            ProtocolVersion now = protocol(options, deadline);
            checked = now.equals(protocol) ? checked : check(check, author, options, now, deadline);
            new FundsCheck(state, nonces, lane, nonce, deadline).require(checked.write());
            nonces.announce(lane, nonce, checked.write().bindsNonce());
            // An equal payment from before a restart may have had this nonce, and must not have the same bytes too.
            Bytes salt = checked.write().bindsNonce() ? randomBytes() : Bytes.EMPTY;
            SignedTransition signed = signUnseen(checked, nonce, options.userFeeIncrease(), salt, recent::wasSent);
            NonceState earlier = nonces.lastProved(lane);
            recent.prepared(
                    entry,
                    signed,
                    options.entropy().isPresent(),
                    earlier,
                    isWorthReading(lane, now) && isReady(signed, deadline));
            LOG.debug("Prepared {} with nonce {}", signed, nonce);
            return signed;
        } catch (RuntimeException | Error e) {
            if (checked.write().bindsNonce()) {
                nonces.cancel(lane, nonce, entry);
            } else {
                nonces.free(lane, nonce, entry);
            }
            throw e;
        }
    }

    /** Signs a write again under its nonce, with a higher fee, so that nodes have not seen the bytes. */
    public SignedTransition prepareRetry(
            SignedTransition earlier, Author author, WriteOptions options, CallDeadline deadline) {
        Kind<?> kind = Kinds.of(earlier);
        if (!author.id().equals(kind.lane(earlier).ownerId())) {
            throw new IllegalArgumentException(
                    earlier + " was signed by " + earlier.ownerId() + ", so " + author.id() + " cannot retry it");
        }
        if (options.nonce().isPresent() || options.entropy().isPresent()) {
            throw new IllegalArgumentException("a retry keeps the nonce and the entropy of the write that it repeats");
        }
        nonces.read(kind.lane(earlier), deadline); // an upgrade may be why it was refused
        Checked checked =
                check(context -> kind.again(earlier, context), author, options, protocol(options, deadline), deadline);
        int fee = Math.max(options.userFeeIncrease(), Math.min(MAX_FEE_INCREASE, earlier.userFeeIncrease() + 1));
        // A write that has inherited the nonce may do the same, and must not get the same bytes.
        SignedTransition signed = signUnseen(
                checked,
                earlier.nonce(),
                fee,
                randomBytes(),
                bytes -> recent.find(bytes).isPresent());
        nonces.hold(signed, recent.track(List.of(earlier, signed)));
        return signed;
    }

    public WriteContext context(
            Identifier authorId, WriteOptions options, ProtocolVersion protocol, ProvedState proved) {
        return new WriteContext(authorId, options, rulesFor(protocol), proved, this::randomBytes, draftTransitions);
    }

    /** The version whose rules writes follow on a network of this version. It throws if there is none. */
    public ProtocolVersion rulesFor(ProtocolVersion network) {
        return (strictProtocol ? network : network.orNewestKnown()).requireWritable();
    }

    /**
     * A reused nonce can reproduce bytes that nodes have cached, and that stand for another write. The least fee increase
     * gives new ones. Gives nothing if {@code steps} percent are not enough.
     */
    public static Optional<SignedTransition> signUnseen(
            UnsignedWrite write,
            KeyChooser.Chosen signer,
            long nonce,
            int fee,
            int steps,
            Bytes salt,
            Predicate<SignedTransition> seen) {
        for (int raised = fee; raised <= Math.min(MAX_FEE_INCREASE, fee + steps); raised++) {
            SignedTransition signed = signer.sign(write.builder().build(nonce, raised), salt);
            if (!seen.test(signed)) {
                return Optional.of(signed);
            }
        }
        return Optional.empty();
    }

    private static SignedTransition signUnseen(
            Checked checked, long nonce, int fee, Bytes salt, Predicate<SignedTransition> seen) {
        return signUnseen(checked.write(), checked.signer(), nonce, fee, MOST_FEE_STEPS, salt, seen)
                .orElseGet(() -> checked.signer().sign(checked.write().builder().build(nonce, fee), Bytes.EMPTY));
    }

    private Checked check(
            Function<WriteContext, UnsignedWrite> check,
            Author author,
            WriteOptions options,
            ProtocolVersion protocol,
            CallDeadline deadline) {
        StateSnapshot snapshot = new StateSnapshot(state, () -> deadline);
        WriteContext context = context(
                author.id(),
                WriteContext.isOffline(options) ? options.withoutReferenceChecks() : options,
                protocol,
                snapshot);
        UnsignedWrite write;
        try {
            write = check.apply(context);
        } catch (RefusedException e) {
            snapshot.catchUp();
            write = check.apply(context);
        }
        write.checkSize(options.nonce().orElse(NonceState.MAX_NONCE), options.userFeeIncrease());
        return new Checked(
                write, new KeyChooser(state, time, author, options, () -> deadline, true).choose(write.keyRule()));
    }

    /** Having seen the target before the write helps a sole writer, and anyone whose write may run under another hash. */
    private boolean isWorthReading(Lane lane, ProtocolVersion protocol) {
        return recent.isSoleWriter(lane.ownerId()) || !protocol.refusesTrailingBytes();
    }

    private boolean isReady(SignedTransition signed, CallDeadline deadline) {
        Kind<?> kind = Kinds.of(signed);
        StateSnapshot snapshot = new StateSnapshot(state, () -> deadline);
        return (kind.idSource(signed) == IdSource.EXISTING || kind.isIndexOnly(signed, snapshot))
                && kind.compare(signed, snapshot, false).standing() == TargetState.Standing.READY;
    }

    public Bytes randomBytes() {
        byte[] bytes = new byte[Identifier.SIZE];
        random.nextBytes(bytes);
        return Bytes.of(bytes);
    }

    private ProtocolVersion protocol(WriteOptions options, CallDeadline deadline) {
        return options.protocol()
                .orElseGet(() -> WriteContext.isOffline(options) ? state.knownProtocol() : state.protocol(deadline));
    }
}
