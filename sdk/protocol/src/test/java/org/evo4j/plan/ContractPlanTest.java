package org.evo4j.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.evo4j.contract.Samples.ID;
import static org.evo4j.contract.Samples.OWNER;
import static org.evo4j.contract.Samples.contract;
import static org.evo4j.contract.Samples.id;
import static org.evo4j.contract.Samples.json;
import static org.evo4j.contract.Samples.schema;

import java.util.List;
import java.util.Map;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.Violation;
import org.evo4j.contract.ContractConfig;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.Token;
import org.evo4j.document.Document;
import org.evo4j.plan.RegistrationCost.Charge;
import org.evo4j.plan.RegistrationCost.Item;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ContractPlanTest {
    private static final ProtocolVersion V13 = ProtocolVersion.of(13);
    private static final ProtocolVersion V14 = ProtocolVersion.of(14);
    private static final String A = "'a':{'type':'integer','minimum':0,'maximum':9,'position':0}";

    private static DataContract referring(String declaration) {
        return contract("'to':{'position':0," + ID + ",'refersTo':{'type':'identity'" + declaration + "}}", "");
    }

    private static DataContract configured(String config) {
        return contract(A, "").toBuilder()
                .config(ContractConfig.fromJson(json(config)))
                .build();
    }

    @Test
    void translatesMustExistAndSaysSo() {
        ContractPlan checked = ContractPlan.forCreate(referring(",'mustExist':true"), V14);
        ContractPlan unchecked = ContractPlan.forCreate(referring(",'mustExist':false"), V14);

        assertThat(checked.violations()).isEmpty();
        assertThat(checked.contract()).isEqualTo(referring(""));
        assertThat(checked.notes()).last().asString().contains("/to/refersTo/mustExist");
        assertThat(unchecked.contract().documentType("note").references()).isEmpty();
        assertThat(unchecked.notes()).last().asString().contains("mustExist is false");
    }

    @Test
    void translatesInsideObjectsArraysAndDefinitions() {
        String loose = "'type':'identifier','refersTo':{'type':'contract','mustExist':false}";
        DataContract contract = contract(
                        "'a':{'type':'object','position':0,'additionalProperties':false,'properties':{'b':{'position':0,"
                                + loose + "}}}," + "'c':{'type':'array','maxItems':2,'position':1,'items':{" + loose
                                + "}},'d':{'$ref':'#/$defs/d','position':2}",
                        "")
                .toBuilder()
                .definitions(Map.of("d", json("{" + loose + "}")))
                .build();
        ContractPlan plan = ContractPlan.forCreate(contract, V14);

        assertThat(contract.documentType("note").references()).hasSize(3);
        assertThat(plan.violations()).isEmpty();
        assertThat(plan.contract().documentType("note").references()).isEmpty();
    }

    @Test
    void neverDropsACheckThatAnOlderProtocolCannotMake() {
        assertThat(ContractPlan.forCreate(referring(""), V13).violations())
                .singleElement()
                .asString()
                .contains("needs protocol 14");
        assertThat(ContractPlan.forCreate(referring(",'mustExist':false"), V13).violations())
                .isEmpty();
    }

    @Test
    void refusesAMisplacedReferenceEvenIfItIsUnchecked() {
        DataContract contract =
                contract("'a':{'type':'string','position':0,'refersTo':{'type':'identity','mustExist':false}}", "");

        assertThat(ContractPlan.forCreate(contract, V14).violations())
                .singleElement()
                .asString()
                .contains("only on an identifier");
    }

    @Test
    void sendsTheContractOfATokenCostAsBytes() {
        ContractPlan plan = ContractPlan.forCreate(
                contract(A, "'tokenCost':{'create':{'contractId':'" + id(7) + "','tokenPosition':0,'amount':1}},"),
                V14);

        assertThat(plan.violations()).isEmpty();
        assertThat(Bytes.of(plan.contract().toBytes()).toHex())
                .contains("10" + id(7).bytes().toHex());
    }

    @Test
    void createsAFetchedContractAfresh() {
        DataContract fetched = contract(A, "").toBuilder()
                .version(4)
                .moments(Map.of(DataContract.Moment.CREATED_AT, 5L))
                .build();

        assertThat(ContractPlan.forCreate(fetched, V14).contract()).isEqualTo(contract(A, ""));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'$formatVersion':'0'}        | {}                            | false
            {'sizedIntegerTypes':false}   | {}                            | false
            {}                            | {'$formatVersion':'0'}        | true
            {}                            | {'sizedIntegerTypes':false}   | true
            """)
    void anUpdateKeepsTheWidthOfStoredIntegers(String published, String given, boolean sized) {
        DataContract current = configured(published);
        Document stored = Document.builder(current.documentType("note"), OWNER)
                .id(id(5))
                .revision(1)
                .properties(Map.of("a", 7))
                .build();
        ContractPlan plan = ContractPlan.forUpdate(current, configured(given), V14);

        assertThat(plan.violations()).isEmpty();
        assertThat(plan.contract().config().version()).isEqualTo(1);
        assertThat(plan.contract().config().sizedIntegerTypes()).isEqualTo(sized);
        assertThat(Document.fromBytes(plan.contract().documentType("note"), stored.toBytes()))
                .isEqualTo(stored);
    }

    @Test
    void keepsASettingThatIsLeftOutButRefusesOneThatIsChanged() {
        assertThat(ContractPlan.forUpdate(configured("{'keepsHistory':true}"), configured("{}"), V14)
                        .contract()
                        .config()
                        .keepsHistory())
                .isTrue();
        assertThat(ContractPlan.forUpdate(configured("{}"), configured("{'keepsHistory':true}"), V14)
                        .violations())
                .map(Violation::path)
                .containsExactly("/config/keepsHistory");
    }

    @Test
    void updatesFromSchemasAlone() {
        DataContract current = contract(A, "").toBuilder()
                .version(3)
                .keywords(List.of("notes"))
                .description("Short notes")
                .build();
        DataContract schemas = DataContract.builder()
                .documentSchemas(current.documentSchemas())
                .documentSchema("tag", schema(A, ""))
                .build();
        ContractPlan plan = ContractPlan.forUpdate(current, schemas, V14);

        assertThat(plan.contract())
                .isEqualTo(current.toBuilder()
                        .version(4)
                        .documentSchema("tag", schema(A, ""))
                        .build());
        assertThat(plan.changes()).map(Change::toString).containsExactly("+ /documentSchemas/tag: properties a");
    }

    @ParameterizedTest
    @CsvSource({"1, true", "2, false", "3, true", "4, true", "5, false"})
    void raisesOnlyAVersionThatWasLeftAlone(long given, boolean valid) {
        DataContract current = contract(A, "").toBuilder().version(3).build();

        assertThat(ContractPlan.forUpdate(
                                current, current.toBuilder().version(given).build(), V14)
                        .isValid())
                .isEqualTo(valid);
    }

    @Test
    void warnsOfPayingForNoChange() {
        assertThat(ContractPlan.forUpdate(contract(A, ""), contract(A, ""), V14).warnings())
                .singleElement()
                .asString()
                .contains("nothing changes");
    }

    @Test
    void printsChangesErrorsAndCost() {
        DataContract current =
                contract(A, "").toBuilder().keywords(List.of("old")).build();
        DataContract next = contract(A.replace("9", "5"), "").toBuilder()
                .description("Notes\u001b[2J")
                .build();

        assertThat(ContractPlan.forUpdate(current, next, V14).toString()).isEqualTo("""
                Update contract %s version 1 to version 2 at protocol 14

                Changes
                  ~ /documentSchemas/note/properties/a/maximum: 9 -> 5
                  - /keywords/old: "old"
                  + /description: "Notes\\u001B[2J"

                Translated
                  /version: raised to 2

                Errors
                  /documentSchemas/note/properties/a/maximum: can only be raised or removed

                Cost (an update pays for the whole contract again)
                    1 x contract                           10000000000
                    1 x document type                       2000000000
                  Total: 12000000000 credits (0.12 DASH), plus storage and processing fees

                Not compatible with the published version.
                Invalid, so it will not be sent.""".formatted(current.id()));
    }

    @Test
    void itemisesTheCost() {
        Token token = Token.fromJson(json("""
                {'conventions':{},'distributionRules':{'$formatVersion':'1','oncePerIdentityDistribution':{'amount':1},
                 'preProgrammedDistribution':{'distributions':{}},'perpetualDistribution':{'distributionRecipient':'contractOwner',
                 'distributionType':{'$type':'epochBasedDistribution','interval':1,'function':{'$type':'fixedAmount','amount':1}}}}}"""));
        DataContract contract =
                contract(A, "'indices':[{'name':'i'},{'name':'j','unique':true},{'name':'k','contested':{}}],")
                        .toBuilder()
                        .tokens(Map.of(0, token))
                        .keywords(List.of("one", "two", "three"))
                        .build();

        assertThat(RegistrationCost.of(contract).items())
                .map(item -> item.charge() + " " + item.credits() / 1_000_000_000)
                .containsExactly(
                        "CONTRACT 10",
                        "DOCUMENT_TYPE 2",
                        "INDEX 2",
                        "CONTESTED_INDEX 100",
                        "TOKEN 10",
                        "PERPETUAL_DISTRIBUTION 10",
                        "PRE_PROGRAMMED_DISTRIBUTION 10",
                        "ONCE_PER_IDENTITY_DISTRIBUTION 10",
                        "KEYWORD 30");
        assertThat(RegistrationCost.of(contract).total()).isEqualTo(184_000_000_000L);
    }

    @Test
    void aReleasedUpdatePaysForEverythingAndTheDraftForWhatIsNew() {
        DataContract current = contract(A, "");
        ContractDelta delta = ContractDelta.builder(current)
                .newDocumentType("tag", schema(A, ""))
                .build();

        assertThat(ContractPlan.forUpdate(current, delta, V14).cost().total()).isEqualTo(14_000_000_000L);
        assertThat(RegistrationCost.ofAdditions(delta).total()).isEqualTo(2_000_000_000L);
    }

    @Test
    void sumsNeverOverflow() {
        Item large = new Item(Charge.KEYWORD, 900_000_000);

        assertThat(new Item(Charge.CONTESTED_INDEX, Long.MAX_VALUE).credits()).isEqualTo(Long.MAX_VALUE);
        assertThat(new RegistrationCost(List.of(large, large)).total()).isEqualTo(Long.MAX_VALUE);
    }
}
