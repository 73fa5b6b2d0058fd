package org.evo4j.kind.funds;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.ValidationException;
import org.evo4j.Violation;
import org.evo4j.client.RefusedException;
import org.evo4j.codec.Hashes;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.funds.FundsTransition;
import org.evo4j.funds.Signatures;
import org.evo4j.funds.SignedFunds;
import org.evo4j.kind.Intent;
import org.evo4j.kind.Kind;
import org.evo4j.kind.Lane;
import org.evo4j.kind.ProvedState;
import org.evo4j.kind.StateKey;
import org.evo4j.kind.TargetState;
import org.evo4j.kind.TargetState.Standing;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.kind.WriteContext;
import org.evo4j.signing.KeyRule;
import org.evo4j.transition.SignedTransition;
import org.evo4j.write.WriteRequest;

/** What the operations on identities and credits share. A request is stored as its transition, unsigned and with nonce 1. */
abstract class FundsKind<R extends WriteRequest, T extends FundsTransition> implements Kind<R> {
    private final String name;
    private final Class<R> requestType;
    private final Class<T> transitionType;

    FundsKind(String name, Class<R> requestType, Class<T> transitionType) {
        this.name = name;
        this.requestType = requestType;
        this.transitionType = transitionType;
    }

    abstract T build(R request, Identifier authorId, long nonce, int fee);

    /** The request that builds a transition, if that has the form which evo4j gives its own. */
    abstract R requestOf(T transition);

    abstract List<Violation> violations(R request, Identifier authorId, ProtocolVersion protocol);

    abstract long cost(T transition);

    /** Throws if the state rules the request out. */
    void checkState(R request, WriteContext context) {}

    KeyRule keyRule() {
        return KeyRule.forPayments();
    }

    boolean isSentByAnAddress() {
        return false;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String operation() {
        return FundsTransition.operationOf(transitionType);
    }

    @Override
    public Class<R> requestType() {
        return requestType;
    }

    @Override
    public boolean matches(SignedTransition signed) {
        return signed.funds()
                .filter(funds -> transitionType.isInstance(funds.transition())
                        && funds.senderId().isPresent())
                .isPresent();
    }

    @Override
    public UnsignedWrite check(R request, WriteContext context) {
        checkRules(request, context.authorId(), context.protocol());
        checkState(request, context);
        return unsigned(context.authorId(), (nonce, fee) -> build(request, context.authorId(), nonce, fee));
    }

    @Override
    public Intent store(R request, Identifier authorId) {
        checkRules(request, authorId, ProtocolVersion.OLDEST);
        T transition = build(request, authorId, 1, 0);
        Signatures none = new Signatures(
                0, Bytes.EMPTY, Collections.nCopies(transition.newKeys().size(), Bytes.EMPTY), List.of());
        return Intent.of(
                name,
                Lane.of(authorId),
                "",
                Optional.empty(),
                0,
                Bytes.of(new SignedFunds(transition, none).toBytes()));
    }

    @Override
    public R restore(Intent intent, ProvedState state) {
        return requestOf(SignedFunds.fromBytes(intent.payload().toArray())
                .map(stored -> transitionType.cast(stored.transition()))
                .orElseThrow(() -> new DecodeException("the stored " + operation() + " is damaged")));
    }

    @Override
    public Lane lane(SignedTransition signed) {
        return Lane.of(signed.ownerId());
    }

    @Override
    public Bytes signature(SignedTransition signed) {
        Signatures all = signed.funds().orElseThrow().signatures();
        return all.witnesses().stream()
                .flatMap(witness -> witness.signatures().stream())
                .findFirst()
                .orElse(all.signature());
    }

    /** A payment has no place of its own, so one is made up from all that its versions share. */
    @Override
    public StateKey key(SignedTransition signed) {
        return StateKey.outsideContracts(
                Identifier.of(Hashes.sha256(transition(signed).bytesWithoutFee())));
    }

    @Override
    public Object effect(SignedTransition signed) {
        return Bytes.of(transition(signed).bytesWithoutFee());
    }

    @Override
    public Map<String, Object> names(SignedTransition signed) {
        return Map.of();
    }

    @Override
    public UnsignedWrite again(SignedTransition signed, WriteContext context) {
        T earlier = transition(signed);
        R request = requestOf(earlier);
        if (!build(request, signed.ownerId(), signed.nonce(), signed.userFeeIncrease())
                .equals(earlier)) {
            throw new IllegalArgumentException(
                    signed + " has a form that evo4j does not build, so it can only be sent as it is");
        }
        return unsigned(signed.ownerId(), (nonce, fee) -> build(request, signed.ownerId(), nonce, fee));
    }

    @Override
    public TargetState compare(SignedTransition signed, ProvedState state, boolean nonceClosed) {
        return TargetState.of(nonceClosed ? Standing.NO_TRACE : Standing.READY);
    }

    @Override
    public boolean bindsNonce() {
        return true;
    }

    @Override
    public boolean needsSoleWriter() {
        return true;
    }

    @Override
    public long cost(SignedTransition signed) {
        return cost(transition(signed));
    }

    @Override
    public long cost(R request, Identifier authorId) {
        checkRules(request, authorId, ProtocolVersion.OLDEST);
        return cost(build(request, authorId, 1, 0));
    }

    T transition(SignedTransition signed) {
        return transitionType.cast(signed.funds().orElseThrow().transition());
    }

    UnsignedWrite unsigned(Identifier authorId, BiFunction<Long, Integer, T> builder) {
        return new UnsignedWrite(
                Lane.of(authorId),
                keyRule(),
                cost(builder.apply(1L, 0)),
                Optional.empty(),
                bindsNonce(),
                (nonce, fee) -> {
                    T transition = builder.apply(nonce, fee);
                    return new UnsignedWrite.Body(
                            transition::signableBytes, (signer, salt) -> signer.sign(transition, salt));
                });
    }

    void checkRules(R request, Identifier authorId, ProtocolVersion protocol) {
        if (Lane.of(authorId).isOfAddress() != isSentByAnAddress()) {
            String problem = isSentByAnAddress()
                    ? "its author must be an address, from Author.ofAddress, and not an identity"
                    : "its author must be an identity, and not an address";
            throw new ValidationException(operation(), List.of(new Violation("", problem)));
        }
        ValidationException.throwIfAny(operation(), violations(request, authorId, protocol));
    }

    /** Nodes take a transfer to no one, and then drop it without a word. */
    static void requireIdentity(Identifier id, WriteContext context) {
        if (context.lacksIdentity(id)) {
            throw new RefusedException(ConsensusError.of(ErrorKind.IDENTITY_NOT_FOUND, id));
        }
    }
}
