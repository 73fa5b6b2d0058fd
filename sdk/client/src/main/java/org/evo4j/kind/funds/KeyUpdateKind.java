package org.evo4j.kind.funds;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.ValidationException;
import org.evo4j.Violation;
import org.evo4j.client.RefusedException;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.funds.FundsTransition.IdentityUpdate;
import org.evo4j.identity.Identity;
import org.evo4j.identity.IdentityKey;
import org.evo4j.kind.Intent;
import org.evo4j.kind.ProvedState;
import org.evo4j.kind.StateKey;
import org.evo4j.kind.TargetState;
import org.evo4j.kind.TargetState.Standing;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.kind.WriteContext;
import org.evo4j.signing.KeyRule;
import org.evo4j.transition.SignedTransition;
import org.evo4j.write.IdentityRequest;

/** A change of an identity's keys, which makes its next revision. */
public final class KeyUpdateKind extends FundsKind<IdentityRequest.UpdateKeys, IdentityUpdate> {
    private static final int MOST_DISABLED = 10;

    public KeyUpdateKind() {
        super("IDENTITY_UPDATE", IdentityRequest.UpdateKeys.class, IdentityUpdate.class);
    }

    /** The revision is not known until the state is read. */
    @Override
    IdentityUpdate build(IdentityRequest.UpdateKeys request, Identifier authorId, long nonce, int fee) {
        return new IdentityUpdate(authorId, 0, nonce, request.add(), request.disable(), fee);
    }

    @Override
    IdentityRequest.UpdateKeys requestOf(IdentityUpdate transition) {
        return new IdentityRequest.UpdateKeys(transition.newKeys(), transition.disabledKeyIds());
    }

    @Override
    List<Violation> violations(IdentityRequest.UpdateKeys request, Identifier authorId, ProtocolVersion protocol) {
        List<Violation> violations = new ArrayList<>(NewKeys.violations("/add", request.add()));
        List<Long> disable = request.disable();
        if (request.add().isEmpty() && disable.isEmpty()) {
            violations.add(new Violation("", "must add or disable a key"));
        }
        if (disable.size() > MOST_DISABLED
                || Set.copyOf(disable).size() < disable.size()
                || !disable.stream().allMatch(NewKeys::isKeyId)) {
            violations.add(new Violation("/disable", "must be up to " + MOST_DISABLED + " different key ids"));
        }
        return violations;
    }

    @Override
    public UnsignedWrite check(IdentityRequest.UpdateKeys request, WriteContext context) {
        checkRules(request, context.authorId(), context.protocol());
        Identity identity = context.state()
                .identity(context.authorId())
                .orElseThrow(() ->
                        new RefusedException(ConsensusError.of(ErrorKind.IDENTITY_NOT_FOUND, context.authorId())));
        ValidationException.throwIfAny(operation(), conflicts(request, identity));
        return unsigned(request, identity.id(), identity.revision() + 1);
    }

    /** Nodes charge for each of these. */
    private static List<Violation> conflicts(IdentityRequest.UpdateKeys request, Identity identity) {
        List<Violation> violations = new ArrayList<>();
        for (IdentityKey key : request.add()) {
            identity.publicKeys().stream()
                    .filter(held -> held.id() == key.id() || held.data().equals(key.data()))
                    .forEach(held -> violations.add(new Violation(
                            "/add", "key " + key.id() + " has the id or the data of the identity's key " + held.id())));
        }
        for (long id : request.disable()) {
            Optional<IdentityKey> key =
                    identity.key(id).filter(held -> held.disabledAt().isEmpty());
            if (key.isEmpty() || key.get().readOnly()) {
                violations.add(
                        new Violation("/disable", "the identity has no enabled key " + id + " that may be disabled"));
            }
        }
        long masters = Stream.concat(
                        identity.publicKeys().stream()
                                .filter(key -> key.disabledAt().isEmpty()
                                        && !request.disable().contains(key.id())),
                        request.add().stream())
                .filter(NewKeys::isMaster)
                .count();
        if (masters != 1) {
            violations.add(new Violation("", "must leave exactly one enabled master key, not " + masters));
        }
        return violations;
    }

    @Override
    public UnsignedWrite again(SignedTransition signed, WriteContext context) {
        return unsigned(
                requestOf(transition(signed)),
                signed.ownerId(),
                transition(signed).revision());
    }

    private UnsignedWrite unsigned(IdentityRequest.UpdateKeys request, Identifier id, long revision) {
        return unsigned(
                id, (nonce, fee) -> new IdentityUpdate(id, revision, nonce, request.add(), request.disable(), fee));
    }

    /** A key is never removed or enabled again, so a later revision still shows whether this change was made. */
    @Override
    public TargetState compare(SignedTransition signed, ProvedState state, boolean nonceClosed) {
        IdentityUpdate update = transition(signed);
        return TargetState.of(state.identity(update.identityId())
                .map(identity -> Standing.ofRevision(
                        Math.min(identity.revision(), update.revision()),
                        update.revision(),
                        () -> NewKeys.areHeldBy(identity, update.newKeys())
                                && update.disabledKeyIds().stream()
                                        .allMatch(id -> identity.key(id)
                                                .filter(key -> key.disabledAt().isPresent())
                                                .isPresent())))
                .orElse(Standing.NOT_APPLIED));
    }

    @Override
    public StateKey key(SignedTransition signed) {
        return StateKey.outsideContracts(signed.ownerId());
    }

    @Override
    public Optional<String> subject(Intent intent) {
        return Optional.of("keys:" + intent.lane().ownerId());
    }

    @Override
    KeyRule keyRule() {
        return KeyRule.forKeyUpdate();
    }

    @Override
    long cost(IdentityUpdate transition) {
        return 0;
    }

    @Override
    public boolean bindsNonce() {
        return false;
    }

    @Override
    public boolean needsSoleWriter() {
        return false;
    }
}
