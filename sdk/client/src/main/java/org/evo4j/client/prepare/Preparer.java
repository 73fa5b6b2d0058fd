package org.evo4j.client.prepare;

import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.TimeSource;
import org.evo4j.ValidationException;
import org.evo4j.Violation;
import org.evo4j.client.Author;
import org.evo4j.client.RefusedException;
import org.evo4j.client.WriteOptions;
import org.evo4j.client.delivery.History;
import org.evo4j.client.node.CallDeadline;
import org.evo4j.client.state.Lane;
import org.evo4j.client.state.StateReader;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.Reference;
import org.evo4j.document.Document;
import org.evo4j.document.DocumentRules;
import org.evo4j.document.ReferencedEntity;
import org.evo4j.identity.IdentityKey;
import org.evo4j.nonce.NonceState;
import org.evo4j.proof.BlockInfo;
import org.evo4j.signing.KeyRule;
import org.evo4j.signing.SigningException;
import org.evo4j.signing.TransitionSigner;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.Transition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The first phase of a write, in the order that wastes nothing: checks, then the key, then the nonce, then the signature. */
public final class Preparer {
    private static final Logger LOG = LoggerFactory.getLogger(Preparer.class);

    /** A key id and an ECDSA signature with its length. */
    private static final int SIGNATURE_OVERHEAD = 1 + 1 + 65;

    private static final int MOST_FEE_STEPS = 10;

    private final StateReader state;
    private final NonceBook nonces;
    private final History history;
    private final TimeSource time;
    private final RandomGenerator random;

    public Preparer(StateReader state, NonceBook nonces, History history, TimeSource time, RandomGenerator random) {
        this.state = state;
        this.nonces = nonces;
        this.history = history;
        this.time = time;
        this.random = random;
    }

    public Bytes entropy(WriteOptions options) {
        return options.entropy().orElseGet(() -> {
            byte[] entropy = new byte[DocumentAction.Create.ENTROPY_SIZE];
            random.nextBytes(entropy);
            return Bytes.of(entropy);
        });
    }

    /**
     * Prepares a write. The draft is made again if reading the nonce reveals another protocol.
     *
     * @param content the document whose references must exist, if the write has any
     */
    public SignedTransition prepare(
            Function<ProtocolVersion, Draft> drafter,
            @Nullable Document content,
            Author author,
            WriteOptions options,
            CallDeadline deadline) {
        ProtocolVersion protocol = protocol(options, deadline);
        Draft draft = drafter.apply(protocol);
        Transition built =
                sized(draft, options.nonce().orElse(NonceState.MAX_NONCE), options.userFeeIncrease(), protocol);
        if (content != null && !isOffline(options)) {
            checkReferences(content, options, deadline);
        }
        TransitionSigner signer = signer(author, draft.keyRule(), options, deadline);
        if (options.nonce().isPresent()) {
            return keep(signer.sign(built), options);
        }
        long nonce = nonces.reserve(draft.lane(), deadline);
        boolean signed = false;
        try {
            ProtocolVersion now = protocol(options, deadline);
            SignedTransition transition = keep(
                    signFresh(
                            now.equals(protocol) ? draft : drafter.apply(now),
                            nonce,
                            options.userFeeIncrease(),
                            now,
                            signer),
                    options);
            signed = true;
            return transition;
        } finally {
            if (!signed) {
                nonces.cancel(draft.lane(), nonce);
            }
        }
    }

    /** Builds a transition, checking that it will fit once signed. */
    public static Transition sized(Draft draft, long nonce, int userFeeIncrease, ProtocolVersion protocol) {
        Transition transition = draft.shape().build(nonce, userFeeIncrease, protocol);
        checkSize(transition.signableBytes().length + SIGNATURE_OVERHEAD);
        return transition;
    }

    public static void checkSize(int size) {
        if (size > ProtocolVersion.MAX_TRANSITION_SIZE) {
            throw new ValidationException(
                    "transition",
                    List.of(new Violation(
                            "",
                            "it takes " + size + " bytes, and nodes accept " + ProtocolVersion.MAX_TRANSITION_SIZE)));
        }
    }

    public void checkReferences(Document content, WriteOptions options, CallDeadline deadline) {
        for (ReferencedEntity entity :
                options.checksReferences() ? DocumentRules.referencesToCheck(content) : List.<ReferencedEntity>of()) {
            boolean exists = entity.target() == Reference.Target.IDENTITY
                    ? state.identityExists(entity.id(), deadline)
                    : state.contract(entity.id(), deadline).isPresent();
            if (!exists) {
                throw new RefusedException(ConsensusError.of(
                        ErrorKind.REFERENCED_ENTITY_NOT_FOUND,
                        entity.id(),
                        entity.target().keyword(),
                        entity.path()));
            }
        }
    }

    /** Picks the keys that may sign. Cached keys that offer none are fetched again, since one may have been added. */
    public TransitionSigner signer(Author author, KeyRule rule, WriteOptions options, CallDeadline deadline) {
        if (options.key().isPresent()) {
            return choose(author, List.of(options.key().get()), rule, options);
        }
        try {
            return choose(author, state.keys(author.id(), deadline), rule, options);
        } catch (SigningException e) {
            state.forgetKeys(author.id());
            return choose(author, state.keys(author.id(), deadline), rule, options);
        }
    }

    private TransitionSigner choose(Author author, List<IdentityKey> keys, KeyRule rule, WriteOptions options) {
        List<IdentityKey> chosen = options.keyId().isEmpty()
                ? keys
                : keys.stream()
                        .filter(key -> key.id() == options.keyId().getAsLong())
                        .toList();
        if (chosen.isEmpty() && options.keyId().isPresent()) {
            throw new RefusedException(ConsensusError.of(
                    ErrorKind.MISSING_PUBLIC_KEY, options.keyId().getAsLong()));
        }
        return TransitionSigner.choose(author.signer(), chosen, rule, time.now());
    }

    /** A reused nonce can reproduce bytes that a node refused and now ignores. The least fee increase gives new ones. */
    private SignedTransition signFresh(
            Draft draft, long nonce, int fee, ProtocolVersion protocol, TransitionSigner signer) {
        SignedTransition signed = signer.sign(draft.shape().build(nonce, fee, protocol));
        for (int step = 1;
                step <= MOST_FEE_STEPS
                        && fee + step <= 0xffff
                        && history.refusal(signed).isPresent();
                step++) {
            signed = signer.sign(draft.shape().build(nonce, fee + step, protocol));
        }
        return signed;
    }

    private SignedTransition keep(SignedTransition signed, WriteOptions options) {
        nonces.hold(signed);
        history.prepared(signed, options.entropy().isEmpty(), nonces.lastProved(Lane.of(signed.transition())));
        LOG.debug("Prepared {} with nonce {}", signed, signed.nonce());
        return signed;
    }

    private ProtocolVersion protocol(WriteOptions options, CallDeadline deadline) {
        return options.protocol()
                .orElseGet(() -> isOffline(options)
                        ? state.freshness().newest().map(BlockInfo::protocol).orElse(ProtocolVersion.LATEST)
                        : state.protocol(deadline))
                .requireWritable();
    }

    private static boolean isOffline(WriteOptions options) {
        return options.nonce().isPresent() && options.key().isPresent();
    }
}
