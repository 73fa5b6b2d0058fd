package org.evo4j.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.evo4j.contract.Samples.contract;
import static org.evo4j.contract.Samples.id;
import static org.evo4j.contract.Samples.json;
import static org.evo4j.contract.Samples.schema;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.evo4j.contract.ContractConfig;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.Group;
import org.evo4j.contract.Token;
import org.evo4j.plan.DeltaException.Reason;
import org.evo4j.value.Value;
import org.junit.jupiter.api.Test;

class ContractDeltaTest {
    private static final Value TYPE = schema("'a':{'type':'boolean','position':0}", "");
    private static final DataContract CURRENT = contract("'a':{'type':'string','position':0}", "").toBuilder()
            .definitions(Map.of("flag", json("{'type':'boolean'}")))
            .groups(Map.of(0, group(2)))
            .tokens(Map.of(0, token(1)))
            .keywords(List.of("notes"))
            .description("Short notes")
            .build();

    private static Group group(int power) {
        return Group.fromJson(
                Value.of(Map.of("members", Map.of(id(1).toString(), 1, id(2).toString(), 1), "requiredPower", power)));
    }

    private static Token token(int supply) {
        return Token.fromJson(json("{'conventions':{},'baseSupply':" + supply + "}"));
    }

    private static ContractDelta.Builder delta() {
        return ContractDelta.builder(CURRENT);
    }

    private static DataContract.Builder next() {
        return CURRENT.toBuilder().version(2);
    }

    private static void refused(Reason reason, String path, ThrowingCallable call) {
        assertThatThrownBy(call).isInstanceOfSatisfying(DeltaException.class, e -> {
            assertThat(e.reason()).isEqualTo(reason);
            assertThat(e.path()).isEqualTo(path);
        });
    }

    @Property(tries = 200, seed = "6")
    void applyingTheDeltaBetweenTwoContractsGivesTheSecond(@ForAll Random random) {
        DataContract first = evolve(CURRENT, random);
        DataContract second = evolve(first, random);
        ContractDelta delta = ContractDelta.between(first, second);

        assertThat(delta.applyTo(first)).isEqualTo(second);
        assertThat(delta.isShownBy(second)).isTrue();
        assertThat(delta.isShownBy(first.toBuilder().version(second.version()).build()))
                .isEqualTo(first.toBuilder().version(second.version()).build().sameContentAs(second));
    }

    private static DataContract evolve(DataContract contract, Random random) {
        Map<String, Value> types = new HashMap<>(contract.documentSchemas());
        Map<String, Value> definitions = new HashMap<>(contract.definitions());
        Map<Integer, Group> groups = new HashMap<>(contract.groups());
        Map<Integer, Token> tokens = new HashMap<>(contract.tokens());
        Set<String> keywords = new LinkedHashSet<>(contract.keywords());
        keywords.removeIf(any -> random.nextInt(3) == 0);
        for (int changes = random.nextInt(6); changes > 0; changes--) {
            int n = random.nextInt(3);
            switch (random.nextInt(5)) {
                case 0 ->
                    types.put(
                            "type" + n,
                            schema("'a':{'type':'string','position':0,'maxLength':" + random.nextInt(3) + "}", ""));
                case 1 -> definitions.put("def" + n, json("{'type':'integer','maximum':" + random.nextInt(3) + "}"));
                case 2 -> groups.put(groups.size(), group(n));
                case 3 -> tokens.put(tokens.size(), token(n));
                default -> keywords.add("word" + contract.version() + n);
            }
        }
        return contract.toBuilder()
                .version(contract.version() + 1)
                .documentSchemas(types)
                .definitions(definitions)
                .groups(groups)
                .tokens(tokens)
                .keywords(List.copyOf(keywords))
                .description(random.nextBoolean() ? null : "text " + random.nextInt(2))
                .build();
    }

    @Test
    void holdsOnlyWhatDiffers() {
        DataContract next = next().documentSchema("tag", TYPE)
                .keywords(List.of("Notes", "tags"))
                .description(null)
                .build();

        assertThat(ContractDelta.between(CURRENT, next))
                .isEqualTo(delta().newDocumentType("tag", TYPE)
                        .addKeyword("tags")
                        .clearDescription()
                        .build());
        assertThat(ContractDelta.between(CURRENT, next().build())).isEqualTo(delta().build());
    }

    @Test
    void refusesToContradictItself() {
        refused(
                Reason.BOTH_NEW_AND_UPDATED,
                "/documentSchemas/x",
                () -> delta().newDocumentType("x", TYPE)
                        .updateDocumentType("x", TYPE)
                        .build());
        refused(
                Reason.BOTH_NEW_AND_UPDATED,
                "/schemaDefs/x",
                () -> delta().newDefinition("x", TYPE)
                        .updateDefinition("x", TYPE)
                        .build());
        refused(
                Reason.BOTH_ADDED_AND_REMOVED,
                "/keywords/Word",
                () -> delta().addKeyword("Word").removeKeyword("word").build());
    }

    @Test
    void refusesAContractThatItDoesNotFit() {
        refused(
                Reason.OTHER_CONTRACT,
                "/id",
                () -> delta().build().applyTo(CURRENT.toBuilder().id(id(9)).build()));
        refused(Reason.WRONG_VERSION, "/version", () -> delta().build().applyTo(next().build()));
        refused(
                Reason.ALREADY_EXISTS,
                "/documentSchemas/note",
                () -> delta().newDocumentType("note", TYPE).build().applyTo(CURRENT));
        refused(
                Reason.ALREADY_EXISTS,
                "/schemaDefs/flag",
                () -> delta().newDefinition("flag", TYPE).build().applyTo(CURRENT));
        refused(
                Reason.ALREADY_EXISTS,
                "/groups/0",
                () -> delta().newGroup(0, group(1)).build().applyTo(CURRENT));
        refused(
                Reason.ALREADY_EXISTS,
                "/tokens/0",
                () -> delta().newToken(0, token(2)).build().applyTo(CURRENT));
        refused(
                Reason.ALREADY_EXISTS,
                "/keywords/notes",
                () -> delta().addKeyword("notes").build().applyTo(CURRENT));
        refused(
                Reason.DOES_NOT_EXIST,
                "/documentSchemas/x",
                () -> delta().updateDocumentType("x", TYPE).build().applyTo(CURRENT));
        refused(
                Reason.DOES_NOT_EXIST,
                "/schemaDefs/x",
                () -> delta().updateDefinition("x", TYPE).build().applyTo(CURRENT));
        refused(
                Reason.DOES_NOT_EXIST,
                "/keywords/x",
                () -> delta().removeKeyword("x").build().applyTo(CURRENT));
    }

    @Test
    void refusesADifferenceThatItCannotExpress() {
        refused(
                Reason.OTHER_CONTRACT,
                "/id",
                () -> ContractDelta.between(CURRENT, next().id(id(9)).build()));
        refused(Reason.WRONG_VERSION, "/version", () -> ContractDelta.between(CURRENT, CURRENT));
        Map.of(
                        "/ownerId",
                        next().ownerId(id(9)),
                        "/config",
                        next().config(ContractConfig.fromJson(json("{'keepsHistory':true}"))),
                        "/documentSchemas/note",
                        next().documentSchemas(Map.of()),
                        "/schemaDefs/flag",
                        next().definitions(Map.of()),
                        "/groups/0",
                        next().groups(Map.of(0, group(1))),
                        "/tokens/0",
                        next().tokens(Map.of()))
                .forEach((path, next) ->
                        refused(Reason.INEXPRESSIBLE, path, () -> ContractDelta.between(CURRENT, next.build())));
    }
}
