package org.evo4j.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.plan.ContractPlan;
import org.evo4j.support.Corpus;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Contract files as other people and other SDKs leave them. */
class ContractFilesTest {
    private static final Identifier MINE = identifier(1);
    private static final Identifier THEIRS = identifier(2);
    private static final String NAMES =
            "\"conventions\":{\"localizations\":{\"en\":{\"shouldCapitalize\":true,\"singularForm\":\"point\",\"pluralForm\":\"points\"}}}";

    private static Identifier identifier(int filling) {
        byte[] bytes = new byte[Identifier.SIZE];
        Arrays.fill(bytes, (byte) filling);
        return Identifier.of(bytes);
    }

    /** Takes members with ' for ", and ID for {@link #THEIRS}. */
    private static DataContract file(String members) {
        return DataContract.fromJson("{" + members.replace('\'', '"').replace("\"ID\"", "\"" + THEIRS + "\"")
                + ",\"documentSchemas\":" + Corpus.contractWith("{\"type\":\"boolean\"}") + "}");
    }

    private static Map<Integer, Token> tokens(String settings) {
        return file("'tokens':{'0':{" + NAMES + "," + settings + "}}").tokens();
    }

    @ParameterizedTest
    @ValueSource(strings = {"{{ownerId}}", "", "<YOUR_IDENTITY_ID>", "TODO"})
    void aPlaceholderIsLeftOutWithANote(String placeholder) {
        ContractPlan plan = ContractPlan.forCreate(
                file("'id':'%1$s','ownerId':'%1$s'".formatted(placeholder)), ProtocolVersion.LATEST);

        assertThat(plan.violations()).isEmpty();
        assertThat(plan.contract().ownerId()).isEqualTo(DataContract.UNASSIGNED);
        assertThat(plan.notes()).hasSize(2).allMatch(note -> note.contains("placeholder"));
    }

    @Test
    void theProtocolVersionOfAnOldFileIsIgnored() {
        assertThat(file("'protocolVersion':1")).isEqualTo(file("'version':1"));
    }

    @Test
    void aCostInTheFilesOwnTokenStaysItsOwn() {
        DataContract theirs = file("'id':'ID','tokens':{'0':{" + NAMES + "}}");
        Map<String, Value> type =
                new HashMap<>(theirs.documentSchemas().get("item").asMap());
        type.put(
                "tokenCost",
                Value.of(Map.of("create", Map.of("contractId", THEIRS.toString(), "tokenPosition", 0, "amount", 1))));

        ContractPlan plan = ContractPlan.forCreate(
                theirs.toBuilder()
                        .documentSchemas(Map.of("item", Value.of(type)))
                        .build(),
                ProtocolVersion.LATEST);

        assertThat(plan.violations()).isEmpty();
        assertThat(Json.write(plan.contract().documentSchemas()))
                .contains("tokenPosition")
                .doesNotContain("contractId");
        assertThat(plan.notes()).anyMatch(note -> note.contains("own token"));
    }

    @Test
    void thePlanSaysWhatBecomesOfAnIdAndAnOwner() {
        DataContract theirs = file("'id':'ID','ownerId':'ID','tokens':{'0':{" + NAMES
                + ",'mainControlGroupCanBeModified':{'Identity':'ID'}}}");

        assertThat(ContractPlan.forCreate(theirs, ProtocolVersion.LATEST).notes())
                .satisfiesExactly(
                        id -> assertThat(id).startsWith("/id: " + THEIRS + " is not used"),
                        owner -> assertThat(owner).contains("signs becomes the owner"),
                        power -> assertThat(power).contains("go on naming it"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'id':'ID','ownerId':'ID','version':7  | true
            'id':'ID','ownerId':'{{ownerId}}'     | true
            'id':'ID'                             | false
            'id':'ID','ownerId':'MINE'            | false
            'id':'MINE','ownerId':'ID'            | false
            """)
    void anUpdateTakesSomeoneElsesFileButNotTheOwnersOtherContract(String members, boolean valid) {
        DataContract current =
                file("'version':1").toBuilder().id(MINE).ownerId(MINE).build();

        assertThat(ContractPlan.forUpdate(
                                current, file(members.replace("MINE", MINE.toString())), ProtocolVersion.LATEST)
                        .isValid())
                .isEqualTo(valid);
    }

    @Test
    void aSettingAtTheTopMovesIntoAnAbsentConfig() {
        DataContract contract = file("'keepsHistory':true");

        assertThat(contract.config().keepsHistory()).isTrue();
        assertThat(contract.readingNotes()).singleElement().hasToString("/keepsHistory: moved into config");
        assertThatThrownBy(() -> file("'keepsHistory':true,'config':{}")).isInstanceOf(DecodeException.class);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'base_supply':5 | 'baseSupply':5
            '$format_version':'0','transferable':true,'baseSupply':5 | 'baseSupply':5
            'freezeRules':{'V0':{'authorized_to_make_change':{'Group':3},'admin_action_takers':{'Identity':'ID'}}} \
            | 'freezeRules':{'authorizedToMakeChange':{'$type':'group','position':3},'adminActionTakers':{'$type':'identity','identity':'ID'}}
            'keepsHistory':false | 'keepsHistory':{'keepsTransferHistory':false,'keepsFreezingHistory':false,'keepsMintingHistory':false,\
            'keepsBurningHistory':false,'keepsDirectPricingHistory':false,'keepsDirectPurchaseHistory':false}
            """)
    void tokenSettingsOfSdk3MeanTheSame(String old, String current) {
        assertThat(tokens(old)).isEqualTo(tokens(current)).isNotEqualTo(tokens("'baseSupply':0"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'FixedAmount':{'amount':5}}  | {'$type':'fixedAmount','amount':5}
            {'Stepwise':{'0':50,'10':25}} | {'$type':'stepwise','steps':{'0':50,'10':25}}
            {'Linear':{'a':1,'d':2,'start_step':null,'starting_amount':3}} | {'$type':'linear','a':1,'d':2,'startingAmount':3}
            """)
    void distributionsOfSdk3MeanTheSame(String old, String current) {
        String rules =
                "'distributionRules':{'perpetualDistribution':{'distributionRecipient':'ContractOwner','distributionType':%s}}";

        assertThat(tokens(rules.formatted("{'BlockBasedDistribution':{'interval':100,'function':" + old + "}}")))
                .isEqualTo(tokens(rules.formatted(
                        "{'$type':'blockBasedDistribution','interval':100,'function':" + current + "}")));
    }

    @Test
    void groupsAndIdentifiersOfSdk3MeanTheSame() {
        assertThat(file("'ownerId':" + Arrays.toString(THEIRS.bytes().toArray())
                        + ",'groups':{'0':{'members':{'ID':1},'required_power':1}}"))
                .isEqualTo(file("'ownerId':'ID','groups':{'0':{'members':{'ID':1},'requiredPower':1}}"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"'baseSupply':1,'base_supply':2", "'base_suply':2", "'$format_version':'0','transferable':false"
            })
    void aSettingThatWouldBeLostIsRefused(String settings) {
        assertThatThrownBy(() -> tokens(settings))
                .isInstanceOf(DecodeException.class)
                .hasMessageStartingWith("/tokens/0/");
    }
}
