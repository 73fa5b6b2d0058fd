package org.evo4j.testkit.chain;

import java.util.Map;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.codec.Fields;
import org.evo4j.codec.Layout;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.token.wire.TokenTransition;
import org.evo4j.value.Value;

/** Who may take an action on a token: nobody, one identity, or a group of the contract. */
record Takers(TokenSettings token, Value json) {
    private static final Value NO_ONE = Value.of(Map.of(Fields.TYPE, "noOne"));

    /** A setting that the token's version lacks is nobody's to change. */
    static Takers at(TokenSettings token, String path) {
        return new Takers(token, token.get(path).orElse(NO_ONE));
    }

    boolean isNoOne() {
        return TokenSettings.variant(json).equals("noOne");
    }

    /** Refuses a signer who may neither act alone, nor sign for the group that the transition names. */
    void require(TokenTransition write, String action) {
        Identifier signer = write.ownerId();
        boolean allowed = write.group()
                .map(signature -> group().equals(Optional.of(signature.position())))
                .orElseGet(() -> identity().equals(Optional.of(signer)) || hasPowerAlone(signer));
        if (!allowed) {
            throw refusal(write, action);
        }
    }

    Refusal refusal(TokenTransition write, String action) {
        return Refusal.late(
                ErrorKind.UNAUTHORIZED_TOKEN_ACTION, write.tokenId(), write.ownerId(), action, json.toJava());
    }

    /** Refuses takers who could never act. */
    void requireExisting(State state) {
        String variant = TokenSettings.variant(json);
        if (variant.equals("identity") && !state.hasIdentity(identity().orElseThrow())) {
            throw Refusal.late(
                    ErrorKind.NEW_AUTHORIZED_ACTION_TAKER_IDENTITY_DOES_NOT_EXIST,
                    identity().orElseThrow());
        }
        if (variant.equals("group") && !token.contract().groups().containsKey(group().orElseThrow())) {
            throw Refusal.late(ErrorKind.NEW_AUTHORIZED_ACTION_TAKER_GROUP_DOES_NOT_EXIST, group().orElseThrow());
        }
        if (variant.equals("mainGroup") && group().isEmpty()) {
            throw Refusal.late(ErrorKind.NEW_AUTHORIZED_ACTION_TAKER_MAIN_GROUP_NOT_SET);
        }
    }

    Optional<Identifier> identity() {
        return TokenSettings.variant(json).equals("contractOwner")
                ? Optional.of(token.contract().ownerId())
                : json.get("identity").map(id -> Layout.identifier(id, "identity"));
    }

    private Optional<Integer> group() {
        Optional<Value> position =
                TokenSettings.variant(json).equals("mainGroup") ? token.get("mainControlGroup") : json.get("position");
        return position.map(number -> (int) TokenSettings.number(number));
    }

    private boolean hasPowerAlone(Identifier signer) {
        return group().map(token.contract().groups()::get)
                .filter(group -> group.members().getOrDefault(signer, 0L) >= group.requiredPower())
                .isPresent();
    }
}
