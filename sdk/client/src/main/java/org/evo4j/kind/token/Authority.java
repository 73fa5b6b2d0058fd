package org.evo4j.kind.token;

import static org.evo4j.kind.token.TokenStateChecks.refuseIf;

import java.util.Optional;
import java.util.Set;
import org.evo4j.Identifier;
import org.evo4j.client.RefusedException;
import org.evo4j.codec.Fields;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.Group;
import org.evo4j.kind.ProvedTokens;
import org.evo4j.token.TokenType;
import org.evo4j.token.wire.GroupSignature;
import org.evo4j.token.wire.TokenTransition;
import org.evo4j.value.Value;

/** Refuses a token write that its author may not make, alone or for a group. Who may change a setting is left to nodes. */
record Authority(TokenTransition write, TokenType token, ProvedTokens tokens) {
    void check() {
        write.group().ifPresent(this::checkSignature);
        rule().flatMap(rule -> rule.get("authorizedToMakeChange"))
                .ifPresent(takers -> refuseIf(
                        !allows(takers),
                        ErrorKind.UNAUTHORIZED_TOKEN_ACTION,
                        write.tokenId(),
                        write.ownerId(),
                        write.operation().historyType(),
                        takers));
    }

    private void checkSignature(GroupSignature signature) {
        Identifier contractId = write.contractId();
        int position = signature.position();
        Group group = group(position)
                .orElseThrow(() ->
                        new RefusedException(ConsensusError.of(ErrorKind.INVALID_GROUP_POSITION, null, position)));
        refuseIf(
                !group.members().containsKey(write.ownerId()),
                ErrorKind.IDENTITY_NOT_MEMBER_OF_GROUP,
                write.ownerId(),
                contractId,
                position);
        if (signature.proposer()) {
            return;
        }
        Identifier actionId = signature.actionId();
        Set<Identifier> signers = tokens.signers(contractId, position, actionId, false);
        if (signers.isEmpty()) {
            boolean ran = !tokens.signers(contractId, position, actionId, true).isEmpty();
            throw new RefusedException(ConsensusError.of(
                    ran ? ErrorKind.GROUP_ACTION_ALREADY_COMPLETED : ErrorKind.GROUP_ACTION_DOES_NOT_EXIST,
                    contractId,
                    position,
                    actionId));
        }
        refuseIf(
                signers.contains(write.ownerId()),
                ErrorKind.GROUP_ACTION_ALREADY_SIGNED_BY_IDENTITY,
                write.ownerId(),
                contractId,
                position,
                actionId);
    }

    private Optional<Value> rule() {
        Value config = token.config().toJson();
        return switch (write.operation()) {
            case MINT -> config.get("manualMintingRules");
            case BURN -> config.get("manualBurningRules");
            case FREEZE -> config.get("freezeRules");
            case UNFREEZE -> config.get("unfreezeRules");
            case DESTROY_FROZEN_FUNDS -> config.get("destroyFrozenFundsRules");
            case EMERGENCY_ACTION -> config.get("emergencyActionRules");
            case SET_PRICE ->
                config.get("distributionRules").flatMap(rules -> rules.get("changeDirectPurchasePricingRules"));
            case TRANSFER, CLAIM, PURCHASE, CONFIG_UPDATE -> Optional.empty();
        };
    }

    private boolean allows(Value takers) {
        return switch (takers.get(Fields.TYPE).flatMap(Value::asText).orElseThrow()) {
            case "contractOwner" -> token.contract().ownerId().equals(write.ownerId());
            case "identity" -> takers.get("identity").equals(Optional.of(Value.of(write.ownerId())));
            case "mainGroup" -> allowsMember(token.config().toJson().get("mainControlGroup"));
            case "group" -> allowsMember(takers.get("position"));
            default -> false;
        };
    }

    /** A member whose power suffices may act alone. */
    private boolean allowsMember(Optional<Value> position) {
        return position.flatMap(Value::asInteger)
                .flatMap(number -> group(number.intValue()))
                .filter(group -> group.members().containsKey(write.ownerId())
                        && (write.group().isPresent()
                                || group.members().getOrDefault(write.ownerId(), 0L) >= group.requiredPower()))
                .isPresent();
    }

    private Optional<Group> group(int position) {
        return Optional.ofNullable(token.contract().groups().get(position));
    }
}
