package org.evo4j.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.evo4j.contract.Samples.ID;
import static org.evo4j.contract.Samples.contract;
import static org.evo4j.contract.Samples.id;
import static org.evo4j.contract.Samples.json;
import static org.evo4j.contract.Samples.schema;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.evo4j.ProtocolVersion;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.Violation;
import org.evo4j.contract.ContractConfig;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.Group;
import org.evo4j.contract.Token;
import org.evo4j.support.Corpus;
import org.evo4j.value.Value;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ContractCheckTest {
    private static final String NOTE = "/documentSchemas/note";
    private static final String TEXT = "'a':{'type':'string','maxLength':20,'position':0}";
    private static final String NAMED =
            "'conventions':{'localizations':{'en':{'shouldCapitalize':false,'singularForm':'coin','pluralForm':'coins'}}}";

    private static List<String> paths(DataContract contract, int protocol) {
        return ContractCheck.ofCreate(contract, ProtocolVersion.of(protocol)).violations().stream()
                .map(Violation::path)
                .toList();
    }

    private static DataContract.Builder plain() {
        return contract(TEXT, "").toBuilder();
    }

    @TestFactory
    Stream<DynamicTest> everyRealContractPassesAtItsProtocol() {
        return Stream.of("contracts", "protocol15")
                .flatMap(file -> Corpus.rows(file).stream())
                .map(row -> dynamicTest(row.get("name").asString(), () -> {
                    List<Violation> violations = ContractCheck.of(
                                    DataContract.fromBytes(Corpus.hex(row, "hex")),
                                    ProtocolVersion.of(row.get("protocol").asInt()))
                            .violations();
                    // Rows that were made to exercise the codec have groups, tokens and repeated $refs that no node
                    // would take.
                    boolean real = row.get("name").asString().matches("(recorded-|system-|app-|format2/).*");
                    assertThat(violations)
                            .filteredOn(found ->
                                    real || !found.path().matches("/(groups|tokens)/.*|.*/referring/.*/\\$ref"))
                            // Two apps' files, from before protocol 12, were encoded for a later one.
                            .filteredOn(found -> !(row.get("name").asString().startsWith("app-yappr")
                                    && found.path().endsWith("/mutable")))
                            .isEmpty();
                }));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            14 | 'maxLength':1                                                  | /type
            14 | 'type':'date'                                                  | /type
            14 | 'type':['string','null']                                       | /type
            14 | 'type':'string','maxlength':1                                  | /maxlength
            14 | 'type':'string','maxLength':65536                              | /maxLength
            14 | 'type':'string','pattern':'a'                                  | /maxLength
            14 | 'type':'string','pattern':'(?=a)','maxLength':9                | /pattern
            14 | 'type':'string','format':'uuid','maxLength':36                 | /format
            14 | 'type':'string','enum':['a','a']                               | /enum
            14 | 'type':'string','byteArray':true                               | /byteArray
            14 | 'type':'string','requiredSince':1                              | /requiredSince
            14 | 'type':'integer','maxBytes':4                                  | /maxBytes
            14 | 'type':'integer','minimum':0,'maximum':9223372036854775808     | /maximum
            14 | 'type':'number','maximum':100000000000000000000                | /maximum
            14 | 'type':'number','multipleOf':0                                 | /multipleOf
            14 | 'type':'array'                                                 | ``
            14 | 'type':'array','byteArray':true,'contentMediaType':'application/x.dash.dpp.identifier' | /contentMediaType
            13 | 'type':'array','maxItems':2,'items':{'type':'string'}          | /items
            14 | 'type':'array','items':{'type':'string'}                       | /maxItems
            14 | 'type':'array','maxItems':2,'items':{'type':'object'}          | /items/type
            14 | 'type':'array','maxItems':2,'items':{'type':'string','const':'a'} | /items/const
            13 | 'type':'identifier'                                            | /type
            14 | 'type':'identifier','maxItems':32                              | /maxItems
            14 | 'type':'identifier','uniqueItems':true                         | /uniqueItems
            14 | 'type':'bytes'                                                 | /size
            14 | '$ref':'#/$defs/none'                                          | /$ref
            14 | 'type':'object','properties':{'b':{'type':'string','position':0}} | /additionalProperties
            14 | 'type':'object','additionalProperties':false,'properties':{}   | /properties
            14 | 'type':'object','additionalProperties':false,'properties':{'b':{'type':'string'}} | /properties/b/position
            14 | 'type':'string','refersTo':{'type':'identity'}                 | /refersTo
            14 | 'type':'identifier','refersTo':{'type':'person'}               | /refersTo/type
            14 | 'type':'identifier','refersTo':{'type':'identity','mustExist':true} | /refersTo/mustExist
            14 | 'type':'identifier','refersTo':{'anyOf':[{'type':'identity'}]} | /refersTo/anyOf
            14 | 'type':'identifier','refersTo':{'type':'identityPublicKey'}    | /refersTo
            14 | 'type':'identifier','refersTo':{'type':'deletableDocument','documentType':'post'} | /refersTo/documentType
            """)
    void refusesABrokenProperty(int protocol, String property, String path) {
        assertThat(paths(contract("'a':{'position':0," + property + "}", ""), protocol))
                .containsExactly(NOTE + "/properties/a" + path);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            14 | 'required':['a','a']                                           | /required
            14 | 'transferable':true                                            | /transferable
            14 | 'signatureSecurityLevelRequirement':0                          | /signatureSecurityLevelRequirement
            14 | '$defs':{}                                                     | /$defs
            12 | 'mutable':false                                                | /mutable
            12 | 'keepsTransferHistory':true                                    | /keepsTransferHistory
            14 | 'documentsKeepHistory':true                                    | /canBeDeleted
            14 | 'ttl':3600                                                     | /ttl
            14 | 'indexOnly':true                                               | /indexOnly
            14 | 'transient':['b']                                              | /transient/0
            14 | 'immutable':['a'],'documentsMutable':false                     | /immutable
            14 | 'actionFees':{'create':{'moderators':1}}                       | /actionFees/create/moderators
            14 | 'moderatorAbilities':{'delete':true}                           | /moderatorAbilities
            14 | 'ownerRefersTo':{'type':'person'}                              | /ownerRefersTo/type
            14 | 'tokenCost':{'create':{'tokenPosition':0,'amount':1}}          | /tokenCost/create/tokenPosition
            14 | 'tokenCost':{'create':{'tokenPosition':0,'amount':1,'effect':1,'contractId':'11111111111111111111111111111112'}} | /tokenCost/create/effect
            14 | 'indices':[]                                                   | /indices
            14 | 'indices':[{'properties':[{'a':'asc'}]}]                       | /indices/0/name
            14 | 'indices':[{'name':'i'}]                                       | /indices/0/properties
            14 | 'indices':[{'name':'i','properties':[{'a':'desc'}]}]           | /indices/0/properties/0/a
            14 | 'indices':[{'name':'i','properties':[{'b':'asc'}]}]            | /indices/0/properties/0
            14 | 'indices':[{'name':'i','properties':[{'$id':'asc'}]}]          | /indices/0/properties/0
            14 | 'indices':[{'name':'i','properties':[{'$creatorId':'asc'}]}]   | /indices/0/properties/0
            14 | 'indices':[{'name':'i','properties':[{'a':'asc'}]}],'transient':['a'] | /indices/0/properties/0
            14 | 'indices':[{'name':'i','properties':[{'a':'asc'}]},{'name':'j','properties':[{'a':'asc'}]}] | /indices/1/properties
            14 | 'indices':[{'name':'i','properties':[{'a':'asc'}]},{'name':'i','properties':[{'$ownerId':'asc'}]}] | /indices/1/name
            14 | 'indices':[{'name':'i','properties':[{'a':'asc'}],'unique':true,'contested':{'resolution':0}}] | /indices/0/contested
            14 | 'documentsMutable':false,'indices':[{'name':'i','properties':[{'a':'asc'}],'contested':{'resolution':0}}] | /indices/0/contested
            """)
    void refusesABrokenDocumentType(int protocol, String keywords, String path) {
        assertThat(paths(contract(TEXT, keywords + ","), protocol)).containsExactly(NOTE + path);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'type':'string','maxLength':63                  | 'type':'string','maxLength':64
            'type':'array','byteArray':true,'maxItems':255  | 'type':'array','byteArray':true
            'type':'bytes','size':255                       | 'type':'bytes','size':256
            'type':'boolean' | 'type':'object','additionalProperties':false,'properties':{'b':{'type':'boolean','position':0}}
            """)
    void indexesOnlyWhatFitsAKey(String fits, String tooLarge) {
        String index = "'indices':[{'name':'i','properties':[{'a':'asc'}]}],";

        assertThat(paths(contract("'a':{'position':0," + fits + "}", index), 14))
                .isEmpty();
        assertThat(paths(contract("'a':{'position':0," + tooLarge + "}", index), 14))
                .containsExactly(NOTE + "/indices/0/properties/0");
    }

    @Test
    void takesOneToAHundredProperties() {
        IntFunction<DataContract> with = count -> contract(
                IntStream.range(0, count)
                        .mapToObj(i -> "'p" + i + "':{'type':'boolean','position':" + i + "}")
                        .collect(Collectors.joining(",")),
                "");

        assertThat(paths(with.apply(100), 14)).isEmpty();
        assertThat(paths(with.apply(101), 14)).containsExactly(NOTE + "/properties");
        assertThat(paths(with.apply(0), 14)).containsExactly(NOTE + "/properties");
        assertThat(paths(DataContract.builder().build(), 14)).containsExactly("/documentSchemas");
    }

    @Test
    void allowsHyphensInNamesUntilProtocol14() {
        DataContract hyphens = DataContract.builder()
                .documentSchema("a-type", schema("'a-b':{'type':'boolean','position':0}", ""))
                .build();

        assertThat(paths(hyphens, 13)).isEmpty();
        assertThat(paths(hyphens, 14))
                .containsExactly("/documentSchemas/a-type", "/documentSchemas/a-type/properties/a-b");
        assertThat(paths(contract("'" + "a".repeat(64) + "':{'type':'boolean','position':0}", ""), 14))
                .isEmpty();
        assertThat(paths(contract("'" + "a".repeat(65) + "':{'type':'boolean','position':0}", ""), 14))
                .hasSize(1);
    }

    @Test
    void refusesAGapInPositionsAtTheTopButOnlyWarnsInsideAnObject() {
        BiFunction<Integer, Integer, String> pair =
                (b, c) -> "'b':{'type':'boolean','position':" + b + "},'c':{'type':'boolean','position':" + c + "}";
        Function<String, DataContract> nested = members -> contract(
                "'a':{'type':'object','position':0,'additionalProperties':false,'properties':{" + members + "}}", "");

        assertThat(paths(contract(pair.apply(1, 0), ""), 15)).isEmpty();
        assertThat(paths(contract(pair.apply(0, 2), ""), 15)).containsExactly(NOTE + "/properties");
        assertThat(paths(contract(pair.apply(0, 0), ""), 15)).containsExactly(NOTE + "/properties/c/position");
        assertThat(ContractCheck.of(nested.apply(pair.apply(0, 0)), ProtocolVersion.of(14))
                        .warnings())
                .singleElement()
                .asString()
                .contains("/c/position");
        assertThat(paths(nested.apply(pair.apply(1, 0)), 14)).isEmpty();
        assertThat(paths(nested.apply(pair.apply(1, 0)), 15)).containsExactly(NOTE + "/properties/a/properties");
        ContractCheck gap = ContractCheck.of(nested.apply(pair.apply(1, 2)), ProtocolVersion.LATEST);
        assertThat(gap.isValid()).isTrue();
        assertThat(gap.warnings()).singleElement().asString().contains("0 is missing");
    }

    @Test
    void refusesDefinitionsThatReachThemselves() {
        Value loop = schema("'next':{'$ref':'#/$defs/node','position':0}", "");

        assertThat(paths(
                        contract("'a':{'$ref':'#/$defs/node','position':0}", "").toBuilder()
                                .definitions(Map.of("node", loop))
                                .build(),
                        14))
                .containsExactly("/schemaDefs/node/properties/next/$ref", NOTE + "/properties/a/$ref");
    }

    @Test
    void aTypeUsesEachDefinitionOnce() {
        String use = "'a':{'$ref':'#/$defs/name','position':0}";
        DataContract.Builder shared = contract(use, "").toBuilder()
                .definitions(Map.of("name", json("{'type':'string'}")))
                .documentSchema("other", schema(use, ""));

        assertThat(paths(shared.build(), 15)).isEmpty();
        assertThat(paths(
                        shared.documentSchema("note", schema(use + ",'b':{'$ref':'#/$defs/name','position':1}", ""))
                                .build(),
                        15))
                .containsExactly(NOTE + "/properties/b/$ref");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            14 | 'minLength':30, |                       | /properties/a/minLength
            14 |                 | 'required':['b'],     | /required/0
            14 |                 | 'required':['$ownerId'], | /required/0
            14 |                 | 'indices':[{'name':'i','properties':[{'a':'asc'},{'a':'asc'}]}], | /indices/0/properties/1
            11 |                 | 'documentsCountable':true, | /documentsCountable
            """)
    void onlyWarnsOfAMistakeThatNodesTake(int protocol, String onProperty, String onType, String path) {
        DataContract contract =
                contract(TEXT.replace("{", "{" + Objects.toString(onProperty, "")), Objects.toString(onType, ""));
        ContractCheck check = ContractCheck.of(contract, ProtocolVersion.of(protocol));

        assertThat(check.violations()).isEmpty();
        assertThat(check.warnings()).extracting(Violation::path).containsExactly(NOTE + path);
    }

    @Test
    void reportsEveryProblemAtOnce() {
        DataContract contract =
                contract("'a b':{'type':'text'},'c':{'position':1," + ID + "}", "'tradeMode':2,").toBuilder()
                        .version(2)
                        .keywords(List.of("ok!", "no", "two words", "OK!"))
                        .description("x".repeat(101))
                        .build();

        assertThat(paths(contract, 14))
                .containsExactlyInAnyOrder(
                        NOTE + "/tradeMode",
                        NOTE + "/properties/a b",
                        NOTE + "/properties/a b/type",
                        NOTE + "/properties/a b/position",
                        "/keywords/1",
                        "/keywords/2",
                        "/keywords/3",
                        "/description",
                        "/version");
    }

    @Test
    void limitsTheNumberOfKeywordsAndPatternsAndTheSize() {
        String patterns = IntStream.range(0, 33)
                .mapToObj(i -> "'p" + i + "':{'type':'string','maxLength':9,'pattern':'a','position':" + i + "}")
                .collect(Collectors.joining(","));

        assertThat(paths(
                        plain().keywords(IntStream.range(100, 150)
                                        .mapToObj(Integer::toString)
                                        .toList())
                                .build(),
                        14))
                .isEmpty();
        assertThat(paths(
                        plain().keywords(IntStream.range(100, 151)
                                        .mapToObj(Integer::toString)
                                        .toList())
                                .build(),
                        14))
                .containsExactly("/keywords");
        assertThat(paths(contract(patterns, ""), 14)).isEmpty();
        assertThat(paths(contract(patterns, ""), 15)).containsExactly("/documentSchemas");
        assertThat(paths(contract(TEXT, "'description':'" + "x".repeat(20_400) + "',"), 14))
                .containsExactly("");
    }

    @Test
    void takesOnlyTheLayoutsOfTheConfigThatTheProtocolHas() {
        IntFunction<DataContract> layout =
                number -> plain().config(ContractConfig.fromJson(json("{'$formatVersion':'" + number + "'}")))
                        .build();

        assertThat(paths(layout.apply(0), 11)).isEmpty();
        assertThat(paths(layout.apply(0), 12)).containsExactly("/config/$formatVersion");
        assertThat(paths(layout.apply(2), 13)).containsExactly("/config/$formatVersion");
        assertThat(paths(layout.apply(2), 14)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "1 1, 2, ''",
        "2 1 1, 2, ''",
        "1, 1, /members",
        "1 1, 3, /requiredPower",
        "2 1, 2, /members",
        "1 1 0, 2, /members/.*",
        "3 2, 2, /members/.*"
    })
    void checksThatAGroupCanAct(String powers, int needed, String path) {
        Map<String, Long> members = new HashMap<>();
        Stream.of(powers.split(" ", -1))
                .forEach(power -> members.put(id(members.size() + 1).toString(), Long.valueOf(power)));
        Group group = Group.fromJson(Value.of(Map.of("members", members, "requiredPower", needed)));

        assertThat(String.join(" ", paths(plain().groups(Map.of(0, group)).build(), 14)))
                .matches(path.isEmpty() ? "" : "/groups/0" + path);
        assertThat(paths(plain().groups(Map.of(1, group)).build(), 14)).contains("/groups");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'baseSupply':9223372036854775808                                  | /baseSupply
            'mainControlGroup':0                                              | /mainControlGroup
            'freezeRules':{'adminActionTakers':'mainGroup'}                   | /freezeRules/adminActionTakers
            'mainControlGroupCanBeModified':{'$type':'group','position':3}    | /mainControlGroupCanBeModified/position
            '$formatVersion':'1'                                              | /$formatVersion
            'distributionRules':{'mintingAllowChoosingDestination':false,'mintingAllowChoosingDestinationRules':{'adminActionTakers':'contractOwner'}} | /distributionRules/newTokensDestinationIdentity
            """)
    void refusesABrokenToken(String settings, String path) {
        Token token = Token.fromJson(json("{" + NAMED + "," + settings + "}"));

        assertThat(paths(plain().tokens(Map.of(0, token)).build(), 13)).containsExactly("/tokens/0" + path);
    }

    @Test
    void checksTheNamesOfAToken() {
        Token token = Token.fromJson(
                json(
                        "{'conventions':{'decimals':17,'localizations':{'e':{'shouldCapitalize':true,'singularForm':'ab','pluralForm':'a bc'}}}}"));

        assertThat(paths(plain().tokens(Map.of(0, token)).build(), 14))
                .map(path -> path.substring("/tokens/0/conventions".length()))
                .containsExactly(
                        "/decimals",
                        "/localizations/en",
                        "/localizations/e",
                        "/localizations/e/singularForm",
                        "/localizations/e/pluralForm");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            3600000 | 'fixedAmount','amount':1                                        | ``
            3600001 | 'fixedAmount','amount':1                                        | /interval
            3600000 | 'fixedAmount','amount':0                                        | /function/amount
            3600000 | 'random','min':1,'max':2                                        | /function
            3600000 | 'stepwise','steps':{'1':1}                                      | /function/steps
            3600000 | 'linear','a':1,'d':0,'starting_amount':1                        | /function/d
            3600000 | 'linear','a':1,'d':1,'starting_amount':1,'min_value':3,'max_value':2 | /function/min_value
            3600000 | 'polynomial','a':1,'d':1,'m':2,'n':2,'o':0,'b':0                | /function/m
            3600000 | 'exponential','a':1,'d':1,'m':1,'n':2,'o':0,'b':0               | /function/max_value
            3600000 | 'logarithmic','a':1,'d':1,'m':1,'n':2,'o':0,'b':0               | /function/o
            """)
    void checksAPerpetualDistribution(long interval, String function, String path) {
        Token token = Token.fromJson(json(
                "{" + NAMED + ",'distributionRules':{'perpetualDistribution':{'distributionRecipient':'contractOwner',"
                        + "'distributionType':{'$type':'timeBasedDistribution','interval':" + interval
                        + ",'function':{'$type':" + function + "}}}}}"));

        assertThat(String.join(" ", paths(plain().tokens(Map.of(0, token)).build(), 14)))
                .isEqualTo(
                        path.isEmpty()
                                ? ""
                                : "/tokens/0/distributionRules/perpetualDistribution/distributionType" + path);
    }

    @Test
    void refusesAnUnknownOptionFromProtocol12() {
        DataContract old = contract(TEXT, "'mutable':false,");

        assertThat(ContractCheck.of(old, ProtocolVersion.of(11)).warnings())
                .singleElement()
                .asString()
                .contains("write documentsMutable");
        assertThat(ContractCheck.of(old, ProtocolVersion.of(12)).violations())
                .singleElement()
                .asString()
                .contains("write documentsMutable");
        assertThat(ContractPlan.forCreate(old, ProtocolVersion.of(11)).isValid())
                .isTrue();
        assertThat(ContractPlan.forCreate(old, ProtocolVersion.of(12)).isValid())
                .isFalse();
        assertThat(ContractPlan.forUpdate(old, contract(TEXT, ""), ProtocolVersion.of(12))
                        .violations())
                .isEmpty();
    }

    @Test
    void knowsNothingOfANewerProtocol() {
        assertThatThrownBy(() -> ContractCheck.of(plain().build(), ProtocolVersion.of(16)))
                .isInstanceOf(UpgradeRequiredException.class);
    }
}
