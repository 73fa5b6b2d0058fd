package org.evo4j.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.evo4j.contract.Samples.contract;
import static org.evo4j.contract.Samples.id;
import static org.evo4j.contract.Samples.json;
import static org.evo4j.contract.Samples.schema;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.evo4j.ProtocolVersion;
import org.evo4j.Violation;
import org.evo4j.contract.ContractConfig;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.Group;
import org.evo4j.support.Corpus;
import org.evo4j.value.Value;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UpdateCheckTest {
    private static final String NOTE = "/documentSchemas/note";
    private static final String A = "'a':{'type':'string','maxLength':20,'position':0}";
    private static final String B = "'b':{'type':'boolean','position':1}";

    private static ContractCheck check(DataContract current, DataContract next, int protocol) {
        return ContractCheck.ofUpdate(
                current, next.toBuilder().version(current.version() + 1).build(), ProtocolVersion.of(protocol));
    }

    private static List<String> refused(DataContract current, DataContract next, int protocol) {
        return check(current, next, protocol).violations().stream()
                .map(Violation::path)
                .distinct()
                .toList();
    }

    private static DataContract property(String schema) {
        return contract("'a':{'position':0," + schema + "}", "");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'type':'string','maxLength':5                  | 'type':'string','maxLength':6               | /maxLength
            'type':'string','maxBytes':5                   | 'type':'string'                             | /maxBytes
            'type':'string','minLength':2                  | 'type':'string','minLength':1               | /minLength
            'type':'string','maxLength':5,'pattern':'a'    | 'type':'string','maxLength':5               | /pattern
            'type':'string','enum':['a']                   | 'type':'string','enum':['a','b']            | /enum
            'type':'string','const':'a'                    | 'type':'string'                             | /const
            'type':'string'                                | 'type':'string','$id':'#a'                  | /$id
            'type':'number','maximum':1.5                  | 'type':'number','maximum':2                 | /maximum
            'type':'integer','minimum':1,'maximum':9       | 'type':'integer','minimum':0,'maximum':9    | /minimum
            'type':'array','byteArray':true,'uniqueItems':true | 'type':'array','byteArray':true         | /uniqueItems
            'type':'array','maxItems':2,'items':{'type':'string','maxLength':1} | 'type':'array','maxItems':2,'items':{'type':'string'} | /items/maxLength
            """)
    void loosensButNeverTightens(String tight, String loose, String path) {
        assertThat(refused(property(tight), property(loose), 14)).isEmpty();
        assertThat(refused(property(loose), property(tight), 14)).containsExactly(NOTE + "/properties/a" + path);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'type':'string'                                    | 'type':'boolean'                                   | /type
            'type':'integer','multipleOf':4                    | 'type':'integer','multipleOf':2                    | /multipleOf
            'type':'string','enum':['a']                       | 'type':'string','enum':['b','a']                   | /enum
            'type':'identifier'                                | 'type':'identifier','refersTo':{'type':'identity'} | /refersTo
            'type':'identifier','refersTo':{'type':'contract'} | 'type':'identifier','refersTo':{'type':'identity'} | /refersTo
            'type':'integer','minimum':0,'maximum':255         | 'type':'integer','minimum':0,'maximum':256         | ``
            'type':'bytes','size':4                            | 'type':'array','byteArray':true,'maxItems':4       | ``
            """)
    void refusesAChangeInEitherDirection(String one, String other, String path) {
        assertThat(refused(property(one), property(other), 14)).containsExactly(NOTE + "/properties/a" + path);
        assertThat(refused(property(other), property(one), 14)).isNotEmpty();
    }

    @Test
    void seesNoChangeInNotesOrShorthands() {
        assertThat(refused(
                        property("'type':'bytes','size':4"),
                        property("'type':'array','byteArray':true,'minItems':4,'maxItems':4,'description':'x'"),
                        14))
                .isEmpty();
    }

    @Test
    void addsAPropertyAsOptionalOrWithRequiredSince() {
        DataContract current = contract(A, "");
        IntFunction<DataContract> since = version -> contract(
                A + ",'b':{'type':'boolean','position':1,'requiredSince':" + version + "}", "'required':['b'],");

        assertThat(refused(current, contract(A + "," + B, ""), 11)).isEmpty();
        assertThat(refused(current, since.apply(2), 14)).isEmpty();
        assertThat(refused(current, since.apply(1), 14))
                .containsExactlyInAnyOrder(NOTE + "/required", NOTE + "/properties/b/requiredSince");
        assertThat(refused(current, contract(A + "," + B, "'required':['b'],"), 14))
                .containsExactly(NOTE + "/required");
        assertThat(refused(contract(A + "," + B, ""), current, 14)).containsExactly(NOTE + "/properties/b");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'required':['a']                                    | required
            'required':['$createdAt']                           | required
            'documentsMutable':true                             | documentsMutable
            'canBeDeleted':false                                | canBeDeleted
            'transferable':1                                    | transferable
            'transient':['a']                                   | transient
            'actionFees':{'create':{'owner':1}}                 | actionFees
            'indices':[{'name':'i','properties':[{'a':'asc'}]}] | indices
            """)
    void neitherAddsNorRemovesAnOption(String option, String keyword) {
        assertThat(refused(contract(A, ""), contract(A, option + ","), 14)).containsExactly(NOTE + "/" + keyword);
        assertThat(refused(contract(A, option + ","), contract(A, ""), 14)).containsExactly(NOTE + "/" + keyword);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'immutable':['a']                               | 'immutable':['b','a']
            'dependentRequired':{'a':['b'],'b':['a']}       | 'dependentRequired':{'a':['b']}
            'documentsKeepHistory':true                     | 'documentsKeepHistory':true,'canBeDeleted':false
            """)
    void changesSomeOptionsOneWayOnly(String before, String after) {
        assertThat(refused(contract(A + "," + B, before + ","), contract(A + "," + B, after + ","), 15))
                .isEmpty();
        assertThat(refused(contract(A + "," + B, after + ","), contract(A + "," + B, before + ","), 15))
                .hasSize(1);
    }

    @Test
    void keepsTheStoredOrderOfAnObjectsMembers() {
        Function<String, DataContract> object =
                members -> property("'type':'object','additionalProperties':false,'properties':{" + members + "}");

        assertThat(refused(object.apply(A), object.apply(A + "," + B), 13)).isEmpty();
        assertThat(refused(object.apply(A), object.apply(B + "," + A), 13))
                .containsExactly(NOTE + "/properties/a/properties/b");
        assertThat(refused(object.apply(A + "," + B), object.apply(B + "," + A), 13))
                .containsExactly(NOTE + "/properties/a/properties/b");
    }

    @Test
    void followsAChangedDefinitionIntoTheTypesThatUseIt() {
        IntFunction<DataContract> upTo = most -> property("'$ref':'#/$defs/n'").toBuilder()
                .definitions(Map.of("n", json("{'type':'integer','minimum':0,'maximum':" + most + "}")))
                .build();

        assertThat(refused(upTo.apply(9), upTo.apply(255), 14)).isEmpty();
        assertThat(refused(upTo.apply(9), upTo.apply(8), 14)).containsExactly("/schemaDefs/n/maximum");
        assertThat(refused(upTo.apply(9), upTo.apply(256), 14)).containsExactly(NOTE + "/properties/a");
    }

    @Test
    void keepsEverythingThatIsPublished() {
        Group group = Group.fromJson(
                Value.of(Map.of("members", Map.of(id(1).toString(), 1, id(2).toString(), 1), "requiredPower", 2)));
        DataContract current = contract(A, "").toBuilder()
                .documentSchema("other", schema(A, ""))
                .groups(Map.of(0, group))
                .build();
        DataContract next = contract(A, "").toBuilder()
                .id(id(8))
                .ownerId(id(9))
                .version(3)
                .config(ContractConfig.fromJson(json("{'keepsHistory':true,'sizedIntegerTypes':false}")))
                .build();

        assertThat(ContractCheck.ofUpdate(current, next, ProtocolVersion.LATEST).incompatibilities())
                .map(Violation::path)
                .containsExactlyInAnyOrder(
                        "/id",
                        "/ownerId",
                        "/version",
                        "/config/keepsHistory",
                        "/config/sizedIntegerTypes",
                        "/documentSchemas/other",
                        "/groups/0");
    }

    @Test
    void neverUpdatesAReadOnlyContract() {
        DataContract frozen = contract(A, "").toBuilder()
                .config(ContractConfig.fromJson(json("{'readonly':true}")))
                .build();

        assertThat(refused(frozen, frozen, 14)).containsExactly("/config/readonly");
    }

    @Test
    void replacesModeratorsButNotTheirLists() {
        Function<String, DataContract> moderated = settings -> contract(A, "").toBuilder()
                .config(ContractConfig.fromJson(json("{'moderation':{" + settings + "}}")))
                .build();
        DataContract current = moderated.apply("'banlist':true,'moderators':'contractOwner'");

        assertThat(refused(
                        current,
                        moderated.apply("'banlist':true,'moderators':{'$type':'appointedModerators','identities':['"
                                + id(4) + "']}"),
                        14))
                .isEmpty();
        assertThat(refused(current, moderated.apply("'warnings':true,'moderators':'contractOwner'"), 14))
                .containsExactly("/config/moderation");
    }

    @Test
    void excusesAFlawThatIsAlreadyPublishedAndCannotBeMended() {
        DataContract flawed = contract(A, "'required':['missing'],");
        ContractCheck check =
                check(flawed, flawed.toBuilder().description("now described").build(), 14);

        assertThat(check.violations()).isEmpty();
        assertThat(check.warnings()).map(Violation::path).containsExactly(NOTE + "/required/0");
    }

    @ParameterizedTest
    @CsvSource({"recorded-history-v1, recorded-history-v2", "recorded-labler, recorded-labler-update"})
    void acceptsUpdatesThatNetworksAccepted(String from, String to) {
        Map<String, DataContract> contracts = Corpus.rows("contracts").stream()
                .collect(Collectors.toMap(
                        row -> row.get("name").asString(), row -> DataContract.fromBytes(Corpus.hex(row, "hex"))));

        // One pair was recorded under two ids.
        DataContract next =
                contracts.get(to).toBuilder().id(contracts.get(from).id()).build();
        assertThat(check(contracts.get(from), next, 8).violations()).isEmpty();
    }
}
