package org.evo4j.kind.token;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.ValidationException;
import org.evo4j.Violation;
import org.evo4j.client.WriteOptions;
import org.evo4j.codec.Unsigned;
import org.evo4j.contract.DataContract;
import org.evo4j.kind.IdSource;
import org.evo4j.kind.Intent;
import org.evo4j.kind.Kind;
import org.evo4j.kind.Lane;
import org.evo4j.kind.ProvedState;
import org.evo4j.kind.StateKey;
import org.evo4j.kind.TargetState;
import org.evo4j.kind.TokenUse;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.kind.WriteContext;
import org.evo4j.signing.KeyRule;
import org.evo4j.token.TokenAction;
import org.evo4j.token.TokenAction.Burn;
import org.evo4j.token.TokenAction.Claim;
import org.evo4j.token.TokenAction.Distribution;
import org.evo4j.token.TokenAction.Purchase;
import org.evo4j.token.TokenAction.Transfer;
import org.evo4j.token.TokenOperation;
import org.evo4j.token.wire.GroupActionIds;
import org.evo4j.token.wire.GroupSignature;
import org.evo4j.token.wire.SignedToken;
import org.evo4j.token.wire.TokenHistory;
import org.evo4j.token.wire.TokenTransition;
import org.evo4j.transition.SignedTransition;
import org.evo4j.write.TokenRequest;
import org.evo4j.write.WriteRequest;

/** One of the operations on tokens. A request is stored as its transition, unsigned and with nonce 1. */
public final class TokenKind implements Kind<TokenRequest> {
    private final TokenOperation operation;

    public TokenKind(TokenOperation operation) {
        this.operation = operation;
    }

    @Override
    public String name() {
        return "TOKEN_" + operation.name();
    }

    @Override
    public String operation() {
        return operation.label();
    }

    @Override
    public Class<TokenRequest> requestType() {
        return TokenRequest.class;
    }

    @Override
    public boolean accepts(WriteRequest request) {
        return request instanceof TokenRequest own && own.action().operation() == operation;
    }

    @Override
    public boolean matches(SignedTransition signed) {
        return signed.token()
                .filter(token -> token.transition().operation() == operation)
                .isPresent();
    }

    @Override
    public UnsignedWrite check(TokenRequest request, WriteContext context) {
        checkOffline(request, context.authorId(), context.options());
        if (request.action().equals(new Claim(Distribution.ONCE_PER_IDENTITY))
                && !context.protocol().hasOncePerIdentityClaims()) {
            throw new ValidationException(
                    operation(),
                    List.of(new Violation(
                            "/distribution", "protocol " + context.protocol() + " has no such distribution")));
        }
        TokenTransition template = template(request, context.authorId());
        if (!WriteContext.isOffline(context.options())) {
            new TokenStateChecks(template, request.token(), context).run();
        }
        return unsigned(template, context.protocol());
    }

    @Override
    public void checkOffline(TokenRequest request, Identifier authorId, WriteOptions options) {
        ValidationException.throwIfAny(operation(), TokenRules.violations(request, authorId));
        ValidationException.throwIfAny(operation(), TokenRules.undecidable(request, options));
    }

    @Override
    public Intent store(TokenRequest request, Identifier authorId) {
        ValidationException.throwIfAny(operation(), TokenRules.violations(request, authorId));
        SignedToken unsigned = new SignedToken(template(request, authorId), 0, Bytes.EMPTY);
        return Intent.of(
                name(),
                Lane.of(authorId, request.token().contract().id()),
                "",
                Optional.empty(),
                0,
                Bytes.of(unsigned.toBytes()));
    }

    @Override
    public TokenRequest restore(Intent intent, ProvedState state) {
        TokenTransition stored = transition(intent);
        return new TokenRequest(
                state.tokens()
                        .type(stored.contractId(), stored.position())
                        .orElseThrow(() -> TokenStateChecks.noSuchToken(stored)),
                stored.action(),
                stored.note(),
                stored.group()
                        .map(group -> new TokenRequest.GroupStep(
                                group.position(),
                                group.proposer() ? Optional.empty() : Optional.of(group.actionId()))));
    }

    @Override
    public Lane lane(SignedTransition signed) {
        return Lane.of(signed.ownerId(), signed.contractId());
    }

    /** Writes of one operation under one nonce share this place, whether or not the token keeps its history. */
    @Override
    public StateKey key(SignedTransition signed) {
        return StateKey.outsideContracts(transition(signed).historyId());
    }

    @Override
    public StateKey evidence(SignedTransition signed) {
        return new StateKey(
                TokenHistory.CONTRACT,
                operation.historyType(),
                transition(signed).historyId());
    }

    @Override
    public StateKey changes(SignedTransition signed) {
        return operation == TokenOperation.CONFIG_UPDATE ? StateKey.ofContract(signed.contractId()) : key(signed);
    }

    @Override
    public UnsignedWrite again(SignedTransition signed, WriteContext context) {
        return unsigned(transition(signed), context.protocol());
    }

    @Override
    public Object effect(SignedTransition signed) {
        return transition(signed).with(transition(signed).group(), 0);
    }

    @Override
    public TargetState compare(SignedTransition signed, ProvedState state, boolean nonceClosed) {
        return nonceClosed
                ? TokenEvidence.onceClosed(transition(signed), state)
                : TargetState.of(TargetState.Standing.READY);
    }

    /** Any nonce of a member's could have signed a group's action. */
    @Override
    public IdSource idSource(SignedTransition signed) {
        return transition(signed).group().isPresent() ? IdSource.EXISTING : IdSource.NONCE;
    }

    @Override
    public Map<String, Object> names(SignedTransition signed) {
        Map<String, Object> names =
                new LinkedHashMap<>(Map.of("tokenId", transition(signed).tokenId()));
        signed.groupActionId().ifPresent(id -> names.put("groupActionId", id));
        return names;
    }

    @Override
    public Optional<String> subject(Intent intent) {
        return tokenUse(intent)
                .filter(TokenUse::runsAlone)
                .map(use -> "token:" + use.tokenId() + ":" + intent.lane().ownerId());
    }

    /** An equal write under the same nonce would leave the same history. */
    @Override
    public boolean bindsNonce() {
        return true;
    }

    @Override
    public long cost(SignedTransition signed) {
        return cost(transition(signed).action());
    }

    @Override
    public long cost(TokenRequest request, Identifier authorId) {
        ValidationException.throwIfAny(operation(), TokenRules.violations(request, authorId));
        return cost(request.action());
    }

    @Override
    public Optional<TokenUse> tokenUse(SignedTransition signed) {
        return Optional.of(use(transition(signed)));
    }

    @Override
    public Optional<TokenUse> tokenUse(Intent intent) {
        return Optional.of(use(transition(intent)));
    }

    @Override
    public boolean mayAwaitOthers(SignedTransition signed) {
        return transition(signed).group().isPresent();
    }

    @Override
    public boolean rulesOut(SignedTransition signed, SignedTransition other) {
        return !matches(other) || !key(other).equals(key(signed));
    }

    @Override
    public boolean isOutdated(SignedTransition signed, ProtocolVersion protocol) {
        TokenTransition sent = transition(signed);
        return operation.allowsGroup()
                && !build(sent, sent.nonce(), sent.userFeeIncrease(), protocol).equals(sent);
    }

    static UnsignedWrite unsigned(TokenTransition template, ProtocolVersion protocol) {
        return new UnsignedWrite(
                Lane.of(template.ownerId(), template.contractId()),
                KeyRule.forTokens(template.contractId(), template.operation()),
                cost(template.action()),
                Optional.of(use(template)),
                true,
                (nonce, fee) -> {
                    TokenTransition transition = build(template, nonce, fee, protocol);
                    return new UnsignedWrite.Body(
                            transition::signableBytes, (signer, salt) -> signer.sign(transition, salt));
                });
    }

    /** A proposal's id comes from its nonce. */
    private static TokenTransition build(TokenTransition template, long nonce, int fee, ProtocolVersion protocol) {
        TokenTransition alone = new TokenTransition(
                template.ownerId(),
                template.contractId(),
                template.position(),
                template.tokenId(),
                nonce,
                Optional.empty(),
                template.action(),
                template.note(),
                fee);
        return alone.with(
                template.group()
                        .map(group -> group.proposer()
                                ? new GroupSignature(group.position(), GroupActionIds.of(alone, protocol), true)
                                : group),
                fee);
    }

    private static TokenTransition template(TokenRequest request, Identifier authorId) {
        return TokenTransition.of(
                        authorId,
                        request.token().contract().id(),
                        request.token().position(),
                        1,
                        request.action(),
                        request.note())
                .with(
                        request.group()
                                .map(step -> new GroupSignature(
                                        step.position(),
                                        step.actionId().orElse(DataContract.UNASSIGNED),
                                        step.actionId().isEmpty())),
                        0);
    }

    private static long cost(TokenAction action) {
        return action instanceof Purchase purchase ? Unsigned.plus(purchase.maxCredits(), 0) : 0;
    }

    /** A group's burn takes its tokens only with the last signature. */
    private static TokenUse use(TokenTransition transition) {
        TokenAction action = transition.action();
        boolean alone = transition.group().isPresent() || !TokenRules.isPayment(action.operation());
        long debit = action instanceof Transfer transfer
                ? transfer.amount()
                : action instanceof Burn burn ? burn.amount() : 0;
        return new TokenUse(transition.tokenId(), alone ? 0 : Unsigned.plus(debit, 0), alone);
    }

    private static TokenTransition transition(SignedTransition signed) {
        return signed.token().orElseThrow().transition();
    }

    private TokenTransition transition(Intent intent) {
        return SignedToken.fromBytes(intent.payload().toArray())
                .orElseThrow(() -> new DecodeException("the stored " + operation() + " is damaged"))
                .transition();
    }
}
