package org.evo4j.testkit.chain;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.evo4j.Identifier;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.Token;
import org.evo4j.proof.BlockInfo;
import org.evo4j.token.TokenChange;
import org.evo4j.token.wire.TokenTransition;
import org.evo4j.value.Value;

/** Changes one setting of a token, which makes a new version of its contract. */
record TokenUpdate(TokenSettings token, TokenTransition write, TokenChange change) {
    private static final String ACTION = "config_update";
    private static final String AUTHORIZED = ".authorizedToMakeChange";
    private static final String ADMINS = ".adminActionTakers";

    /** Where a value is in the token's JSON, and the rules for changing it. */
    private record Place(String value, String rules) {}

    /** Any other setting is an action, such as {@code freeze}, whose rules are under its name. */
    private static final Map<String, Place> VALUES = Map.of(
            "conventions", new Place("conventions", "conventionsChangeRules"),
            "maxSupply", new Place("maxSupply", "maxSupplyChangeRules"),
            "perpetualDistribution", distribution("perpetualDistribution"),
            "newTokensDestinationIdentity", distribution("newTokensDestinationIdentity"),
            "mintingAllowChoosingDestination", distribution("mintingAllowChoosingDestination"),
            "marketplaceTradeMode", new Place("marketplaceRules.tradeMode", "marketplaceRules.tradeModeChangeRules"),
            "minimumPoolNotesForOutgoing",
                    new Place("minimumPoolNotesForOutgoing", "minimumPoolNotesForOutgoingChangeRules"));

    private static Place distribution(String name) {
        return new Place("distributionRules." + name, "distributionRules." + name + "Rules");
    }

    State apply(State state, BlockInfo block) {
        String path = check(state);
        DataContract contract = token.contract();
        Map<Integer, Token> tokens = new HashMap<>(contract.tokens());
        tokens.put(token.position(), Token.fromJson(replace(token.json(), path)));
        return ContractStore.store(
                state,
                contract.toBuilder()
                        .tokens(tokens)
                        .version(contract.version() + 1)
                        .build(),
                block);
    }

    /** Returns the path of what changes. */
    private String check(State state) {
        String setting = change.setting();
        if (setting.equals("mainControlGroup")) {
            Takers.at(token, "mainControlGroupCanBeModified").require(write, ACTION);
            change.value()
                    .asInteger()
                    .ifPresent(
                            group -> GroupAction.requireGroup(token.contract(), group.intValue(), Refusal.Stage.LATE));
            return setting;
        }
        Place place = VALUES.get(setting);
        if (place != null) {
            Takers.at(token, place.rules + AUTHORIZED).require(write, ACTION);
            checkValue(state);
            return place.value;
        }
        String subject = setting.replaceFirst("(Control|Admin)Group$", "");
        Place governed = VALUES.get(subject);
        return checkTakers(
                state, governed == null ? subject + "Rules" : governed.rules, setting.endsWith("AdminGroup"));
    }

    private void checkValue(State state) {
        Value value = change.value();
        if (change.setting().equals("maxSupply") && value instanceof Value.Int most) {
            long supply = token.store().supply(state);
            if (TokenSettings.number(most) < supply) {
                throw Refusal.late(
                        ErrorKind.TOKEN_SETTING_MAX_SUPPLY_TO_LESS_THAN_CURRENT_SUPPLY,
                        write.tokenId(),
                        most.value(),
                        supply);
            }
        } else if (value.toJava() instanceof Identifier destination && !state.hasIdentity(destination)) {
            throw Refusal.late(ErrorKind.NEW_TOKENS_DESTINATION_IDENTITY_DOES_NOT_EXIST, destination);
        }
    }

    /** A rule's admins change who is authorized, and themselves only if the rule says so. */
    private String checkTakers(State state, String rules, boolean ofAdmins) {
        Takers admins = Takers.at(token, rules + ADMINS);
        Takers next = new Takers(token, change.value());
        String toNoOne =
                ofAdmins ? ".changingAdminActionTakersToNoOneAllowed" : ".changingAuthorizedActionTakersToNoOneAllowed";
        if ((ofAdmins && !token.flag(rules + ".selfChangingAdminActionTakersAllowed"))
                || (next.isNoOne() && !token.flag(rules + toNoOne))) {
            throw admins.refusal(write, ACTION);
        }
        admins.require(write, ACTION);
        next.requireExisting(state);
        return rules + (ofAdmins ? ADMINS : AUTHORIZED);
    }

    private Value replace(Value json, String path) {
        String[] steps = path.split("\\.", 2);
        Map<String, Value> members = new LinkedHashMap<>(json.asMap());
        members.put(
                steps[0],
                steps.length == 1 ? change.value() : replace(json.get(steps[0]).orElseThrow(), steps[1]));
        return Value.of(members);
    }
}
