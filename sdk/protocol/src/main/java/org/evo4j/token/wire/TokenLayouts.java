package org.evo4j.token.wire;

import static java.util.Map.entry;
import static org.evo4j.codec.Layout.BOOL;
import static org.evo4j.codec.Layout.I64;
import static org.evo4j.codec.Layout.ID;
import static org.evo4j.codec.Layout.TEXT;
import static org.evo4j.codec.Layout.U16;
import static org.evo4j.codec.Layout.U32;
import static org.evo4j.codec.Layout.U64;
import static org.evo4j.codec.Layout.U8;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.evo4j.codec.Fields;
import org.evo4j.codec.Layout;
import org.evo4j.value.Value;

/** The wire layouts of a token's configuration and of its parts, under the names of Platform's JSON. */
public final class TokenLayouts {
    private static final Layout NO = BOOL.orElse(false);
    private static final Layout YES = BOOL.orElse(true);
    private static final Layout MAYBE = U64.optional();

    /** Who may do something. */
    public static final Layout TAKERS = takers();

    static final Layout CONVENTIONS = conventions();
    static final Layout TRADE_MODE = Layout.names("token trade mode", "NotTradeable");
    static final Layout PERPETUAL = perpetual();
    public static final Layout TOKEN = token();

    private TokenLayouts() {}

    private static Layout takers() {
        return Fields.variants(
                        "kind of action taker",
                        List.of(
                                entry("noOne", Fields.NONE),
                                entry("contractOwner", Fields.NONE),
                                entry("identity", Fields.of(ID, "identity")),
                                entry("mainGroup", Fields.NONE),
                                entry("group", Fields.of(U16, "position"))))
                .orElse("noOne");
    }

    private static Layout conventions() {
        Layout localization = Fields.versioned(
                "localization", Fields.of(BOOL, "shouldCapitalize").and(TEXT, "singularForm", "pluralForm"));
        return Fields.versioned(
                "conventions",
                Fields.of(localization.keyedBy(TEXT).orElse(Map.of()), "localizations")
                        .and(U8.orElse(8), "decimals"));
    }

    private static Layout perpetual() {
        Layout function = function();
        Layout interval = Fields.variants(
                "distribution interval",
                List.of(
                        entry(
                                "blockBasedDistribution",
                                Fields.of(U64, "interval").and(function, "function")),
                        entry(
                                "timeBasedDistribution",
                                Fields.of(U64, "interval").and(function, "function")),
                        entry(
                                "epochBasedDistribution",
                                Fields.of(U16, "interval").and(function, "function"))));
        Layout recipient = Fields.variants(
                "distribution recipient",
                List.of(
                        entry("contractOwner", Fields.NONE),
                        entry("identity", Fields.of(ID, "identity")),
                        entry("evonodesByParticipation", Fields.NONE)));
        return Fields.versioned(
                "perpetual distribution",
                Fields.of(interval, "distributionType").and(recipient, "distributionRecipient"));
    }

    private static Layout token() {
        Layout rules = Fields.versioned(
                        "change rules",
                        Fields.of(TAKERS, "authorizedToMakeChange", "adminActionTakers")
                                .and(
                                        NO,
                                        "changingAuthorizedActionTakersToNoOneAllowed",
                                        "changingAdminActionTakersToNoOneAllowed",
                                        "selfChangingAdminActionTakersAllowed"))
                .orElse(Map.of());
        Layout marketplace = Fields.versioned(
                "marketplace rules",
                Fields.of(TRADE_MODE.orElse("NotTradeable"), "tradeMode").and(rules, "tradeModeChangeRules"));
        Fields first = Fields.of(CONVENTIONS, "conventions")
                .and(rules, "conventionsChangeRules")
                .and(U64.orElse(0), "baseSupply")
                .and(MAYBE, "maxSupply")
                .and(history().orElse(Map.of()), "keepsHistory")
                .and(NO, "startAsPaused")
                .and(YES, "allowTransferToFrozenBalance")
                .and(rules, "maxSupplyChangeRules")
                .and(distribution(rules).orElse(Map.of()), "distributionRules")
                .and(marketplace.orElse(Map.of()), "marketplaceRules")
                .and(
                        rules.orElse(Map.of("authorizedToMakeChange", "contractOwner")),
                        "manualMintingRules",
                        "manualBurningRules")
                .and(rules, "freezeRules", "unfreezeRules", "destroyFrozenFundsRules", "emergencyActionRules")
                .and(U16.optional(), "mainControlGroup")
                .and(TAKERS, "mainControlGroupCanBeModified")
                .and(TEXT.optional(), "description");
        Fields second = first.and(NO, "hasShieldedPool")
                .and(MAYBE, "minimumPoolNotesForOutgoing")
                .and(rules, "minimumPoolNotesForOutgoingChangeRules")
                .and(YES, "transferable");
        Layout token = Fields.versioned("token", first, second);
        return new Layout(token.reader(), (out, value, path) -> token.write(out, withoutImplied(value), path));
    }

    /** Every token of version 0 is transferable. That version has no such field, but some files say so. */
    private static Value withoutImplied(Value token) {
        Map<String, Value> members = new LinkedHashMap<>(token.asMap());
        boolean oldest = Fields.statedVersion(token)
                .filter(version -> "0".equals(String.valueOf(version.toJava())))
                .isPresent();
        return oldest && members.remove("transferable", Value.of(true)) ? Value.of(members) : token;
    }

    /** One true or false may stand for all six settings. */
    private static Layout history() {
        Fields each = Fields.of(
                YES,
                "keepsTransferHistory",
                "keepsFreezingHistory",
                "keepsMintingHistory",
                "keepsBurningHistory",
                "keepsDirectPricingHistory",
                "keepsDirectPurchaseHistory");
        Layout history = Fields.versioned("history rules", each);
        return new Layout(
                history.reader(),
                (out, value, path) -> history.write(
                        out,
                        value instanceof Value.Bool
                                ? Value.of(each.names().stream().collect(Collectors.toMap(name -> name, name -> value)))
                                : value,
                        path));
    }

    private static Layout distribution(Layout rules) {
        Layout programmed = Fields.versioned(
                "pre-programmed distribution", Fields.of(U64.keyedBy(ID).keyedBy(U64), "distributions"));
        Fields first = Fields.of(PERPETUAL.optional(), "perpetualDistribution")
                .and(rules, "perpetualDistributionRules")
                .and(programmed.optional(), "preProgrammedDistribution")
                .and(ID.optional(), "newTokensDestinationIdentity")
                .and(rules, "newTokensDestinationIdentityRules")
                .and(YES, "mintingAllowChoosingDestination")
                .and(rules, "mintingAllowChoosingDestinationRules", "changeDirectPurchasePricingRules");
        Layout once = Fields.versioned("one-time distribution", Fields.of(U64, "amount"));
        return Fields.versioned("distribution rules", first, first.and(once.optional(), "oncePerIdentityDistribution"));
    }

    private static Layout function() {
        Layout function = Fields.variants(
                "distribution function",
                List.of(
                        entry("fixedAmount", Fields.of(U64, "amount")),
                        entry("random", Fields.of(U64, "min", "max")),
                        entry(
                                "stepDecreasingAmount",
                                Fields.of(U32, "step_count")
                                        .and(
                                                U16,
                                                "decrease_per_interval_numerator",
                                                "decrease_per_interval_denominator")
                                        .and(MAYBE, "start_decreasing_offset")
                                        .and(U16.optional(), "max_interval_count")
                                        .and(U64, "distribution_start_amount", "trailing_distribution_interval_amount")
                                        .and(MAYBE, "min_value")),
                        entry("stepwise", Fields.of(U64.keyedBy(U64), "steps")),
                        entry(
                                "linear",
                                Fields.of(I64, "a")
                                        .and(U64, "d")
                                        .and(MAYBE, "start_step")
                                        .and(U64, "starting_amount")
                                        .and(MAYBE, "min_value", "max_value")),
                        entry("polynomial", curve(I64, I64)),
                        entry("exponential", curve(U64, I64)),
                        entry("logarithmic", curve(I64, U64)),
                        entry("invertedLogarithmic", curve(I64, U64))));
        return new Layout(function.reader(), (out, value, path) -> function.write(out, gatherSteps(value), path));
    }

    /** The official SDK prints the steps beside {@code $type} rather than under a key. */
    private static Value gatherSteps(Value function) {
        if (function.get(Fields.TYPE)
                        .flatMap(Value::asText)
                        .filter("stepwise"::equals)
                        .isEmpty()
                || function.get("steps").isPresent()) {
            return function;
        }
        Map<String, Value> steps = new LinkedHashMap<>(function.asMap());
        steps.remove(Fields.TYPE);
        return Value.of(Map.of(Fields.TYPE, "stepwise", "steps", steps));
    }

    private static Fields curve(Layout a, Layout m) {
        return Fields.of(a, "a")
                .and(U64, "d")
                .and(m, "m")
                .and(U64, "n")
                .and(I64, "o")
                .and(MAYBE, "start_moment")
                .and(U64, "b")
                .and(MAYBE, "min_value", "max_value");
    }
}
