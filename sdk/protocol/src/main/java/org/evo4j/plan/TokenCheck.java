package org.evo4j.plan;

import static org.evo4j.plan.Schemas.has;
import static org.evo4j.plan.Schemas.text;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.evo4j.codec.Fields;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.Token;
import org.evo4j.schema.Pointers;
import org.evo4j.value.Value;

/** Checks the configuration of a token. */
final class TokenCheck {
    private static final int MAX_DECIMALS = 16;
    private static final int MAX_LANGUAGE_LENGTH = 12;
    private static final Pattern LANGUAGE = Pattern.compile("[A-Za-z]{2,3}(\\d{3})?(-[A-Za-z0-9]{1,8})*");
    private static final Shape NAME = Shape.when(
            value -> value.asText()
                    .filter(name -> Schemas.utf8Length(name) >= 3
                            && Schemas.utf8Length(name) <= 25
                            && !Schemas.hasSpaceOrControl(name))
                    .isPresent(),
            "3 to 25 bytes, without spaces or control characters");

    private final DataContract contract;
    private final Value token;
    private final Findings findings;

    TokenCheck(DataContract contract, Token token, Findings findings) {
        this.contract = contract;
        this.token = token.toJson();
        this.findings = findings;
    }

    void run(String path) {
        Value distribution = part(token, "distributionRules");
        if (has(token, "hasShieldedPool") || text(distribution, Fields.VERSION).equals("1")) {
            Shape.ANY.since(14).check(token, path + "/" + Fields.VERSION, findings);
        }
        Shape.COUNT.check(part(token, "baseSupply"), path + "/baseSupply", findings);
        if (Schemas.integer(token, "baseSupply").orElse(0L)
                > Schemas.integer(token, "maxSupply").orElse(Long.MAX_VALUE)) {
            findings.warn(path + "/baseSupply", "exceeds maxSupply");
        }
        conventions(part(token, "conventions"), path + "/conventions");
        Schemas.integer(token, "mainControlGroup")
                .ifPresent(position -> groupExists(position, path + "/mainControlGroup"));
        actors(token, path);
        destination(distribution, path + "/distributionRules");
        distribution
                .get("perpetualDistribution")
                .ifPresent(perpetual -> DistributionCheck.check(
                        part(perpetual, "distributionType"),
                        path + "/distributionRules/perpetualDistribution/distributionType",
                        findings));
    }

    private void conventions(Value conventions, String path) {
        Shape.integer(0, MAX_DECIMALS).check(part(conventions, "decimals"), path + "/decimals", findings);
        Map<String, Value> languages = Schemas.members(conventions, "localizations");
        findings.require(languages.containsKey("en"), path + "/localizations/en", "is required");
        languages.forEach((language, names) -> {
            String at = Pointers.child(path + "/localizations", language);
            findings.require(
                    language.length() <= MAX_LANGUAGE_LENGTH
                            && LANGUAGE.matcher(language).matches(),
                    at,
                    "is not a language code of at most " + MAX_LANGUAGE_LENGTH + " characters, such as en or pt-BR");
            List.of("singularForm", "pluralForm")
                    .forEach(form -> NAME.check(part(names, form), at + "/" + form, findings));
        });
    }

    private void actors(Value value, String path) {
        switch (text(value, Fields.TYPE)) {
            case "group" -> groupExists(Schemas.integer(value, "position").orElseThrow(), path + "/position");
            case "mainGroup" ->
                findings.require(
                        has(token, "mainControlGroup"), path, "names the main group, but mainControlGroup is not set");
            default -> value.asMap().forEach((key, member) -> actors(member, Pointers.child(path, key)));
        }
    }

    private void groupExists(long position, String path) {
        findings.require(contract.groups().containsKey((int) position), path, "this contract has no group " + position);
    }

    private void destination(Value distribution, String path) {
        Value rules = part(distribution, "mintingAllowChoosingDestinationRules");
        boolean frozen = Stream.of("authorizedToMakeChange", "adminActionTakers")
                .allMatch(who -> text(part(rules, who), Fields.TYPE).equals("noOne"));
        findings.require(
                frozen
                        || has(distribution, "newTokensDestinationIdentity")
                        || Schemas.flag(distribution, "mintingAllowChoosingDestination", true),
                path + "/newTokensDestinationIdentity",
                "is required when minters may not choose a destination");
    }

    /** The layout of a token guarantees that the part is there. */
    private static Value part(Value whole, String name) {
        return whole.get(name).orElseThrow();
    }
}
