package org.evo4j.testkit.chain;

import java.util.List;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DataContract;
import org.evo4j.proof.BlockInfo;

/** The system contract of names, DPNS, in each of its three versions. */
public final class NameContract {
    public static final Identifier ID = Identifier.parse("GWRSAVFMjXx8HpQFaNJMqBV7MBgMK4br5UESsB4S31Ec");

    static final String DOMAIN = "domain";
    static final String PREORDER = "preorder";
    static final String TOMBSTONE = "tombstone";

    private static final String BYTES_32 = """
            "type": "array", "byteArray": true, "minItems": 32, "maxItems": 32""";
    private static final String LABEL = "[a-zA-Z0-9][a-zA-Z0-9-]{0,61}[a-zA-Z0-9]";
    private static final String BY_NAME = """
            "name": "parentNameAndLabel", "unique": true,
            "properties": [{"normalizedParentDomainName": "asc"}, {"normalizedLabel": "asc"}]""";
    private static final String KEEPS_TRADES = """
            "keepsTransferHistory": true, "keepsPurchaseHistory": true, "keepsPricingHistory": true,""";

    private static final List<DataContract> VERSIONS = List.of(salted(1, ""), salted(2, KEEPS_TRADES), unsalted());

    private NameContract() {}

    static DataContract at(ProtocolVersion protocol) {
        return VERSIONS.get(protocol.number() >= 15 ? 2 : protocol.number() >= 13 ? 1 : 0);
    }

    /** Returns the version that a state holds, which is not the protocol's if a test has published its own. */
    static DataContract in(State state) {
        return state.contract(ID).orElseThrow();
    }

    static DocumentStore store(State state, String type, BlockInfo block) {
        return new DocumentStore(in(state).documentType(type), block.protocol());
    }

    /** Whether this version lets names be transferred and sold. */
    static boolean allowsTrade(DataContract contract) {
        return contract.version() >= 2;
    }

    /** Whether this version has preorders without a salt, and lets a holder give a name up. */
    static boolean isUnsalted(DataContract contract) {
        return contract.version() >= 3;
    }

    private static DataContract salted(int version, String options) {
        String normalized = "[a-hj-km-np-z0-9][a-hj-km-np-z0-9-%s]{0,61}[a-hj-km-np-z0-9]";
        String domain = domain(
                options,
                "\"pattern\": \"^" + normalized.formatted("") + "$\"",
                "\"minLength\": 0, \"pattern\": \"^$|^" + normalized.formatted("\\\\.") + "$\"",
                "\"preorderSalt\",");
        return contract(version, """
                {"domain": %s,
                 "preorder": {"type": "object", "documentsMutable": false, "canBeDeleted": true,
                   "properties": {"saltedDomainHash": {"position": 0, %s}},
                   "required": ["saltedDomainHash"], "additionalProperties": false,
                   "indices": [{"name": "saltedHash", "unique": true, "properties": [{"saltedDomainHash": "asc"}]}]}}
                """.formatted(domain, BYTES_32));
    }

    /** Of the keywords that tie the types together it states only those that a client reads. {@link NameRules} has all. */
    private static DataContract unsalted() {
        String generated = """
                "generatedFrom": {"function": "sys.stringTransformations.homographSafeASCII", "params": ["%s"]}""";
        String consumes = """
                "creatorRefersTo": {"type": "deletableDocument", "documentType": "%s", "consume": true},""";
        String domain = domain(
                KEEPS_TRADES + consumes.formatted(PREORDER),
                generated.formatted("label"),
                generated.formatted("parentDomainName"),
                "");
        return contract(
                3, """
                {"domain": %1$s,
                 "preorder": {"type": "object", "documentsMutable": false, "canBeDeleted": true, "ttl": %2$s,
                   "properties": {"ownerNameHash": {"position": 0, %3$s}, "nameHash": {"position": 1, %3$s}},
                   "required": ["$createdAt", "$createdAtBlockHeight", "ownerNameHash", "nameHash"],
                   "additionalProperties": false,
                   "indices": [
                     {"name": "ownerAndNameHash", "unique": true, "properties": [{"$ownerId": "asc"}, {"nameHash": "asc"}]},
                     {"name": "nameHashAndHeight", "properties": [{"nameHash": "asc"}, {"$createdAtBlockHeight": "asc"}]},
                     {"name": "nameHash", "properties": [{"nameHash": "asc"}]}]},
                 "tombstone": {"type": "object", "documentsMutable": false, "canBeDeleted": false, %4$s
                   "properties": {"normalizedLabel": {"position": 0, "type": "string", "maxLength": 63},
                     "normalizedParentDomainName": {"position": 1, "type": "string", "maxLength": 63}},
                   "required": ["normalizedLabel", "normalizedParentDomainName"], "additionalProperties": false,
                   "indices": [{%5$s}]}}
                """.formatted(domain, Preorders.LIFE.toSeconds(), BYTES_32, consumes.formatted(DOMAIN), BY_NAME));
    }

    /** The positions are the same in every version, so a stored domain outlasts an upgrade. */
    private static String domain(String options, String labelRule, String parentRule, String alsoRequired) {
        return """
                {"type": "object", "documentsMutable": false, "canBeDeleted": true, "transferable": 1, "tradeMode": 1, %1$s
                 "properties": {
                   "label": {"position": 0, "type": "string", "minLength": 3, "maxLength": 63, "pattern": "^%5$s$"},
                   "normalizedLabel": {"position": 1, "type": "string", "maxLength": 63, %2$s},
                   "parentDomainName": {"position": 2, "type": "string", "minLength": 0, "maxLength": 63, "pattern": "^$|^%5$s$"},
                   "normalizedParentDomainName": {"position": 3, "type": "string", "maxLength": 63, %3$s},
                   "preorderSalt": {"position": 4, %6$s},
                   "records": {"position": 5, "type": "object", "minProperties": 1, "additionalProperties": false,
                     "properties": {"identity": {"position": 1, %6$s, "contentMediaType": "application/x.dash.dpp.identifier"}}},
                   "subdomainRules": {"position": 6, "type": "object", "additionalProperties": false,
                     "properties": {"allowSubdomains": {"position": 0, "type": "boolean"}}, "required": ["allowSubdomains"]}},
                 "required": ["$createdAt", "$updatedAt", "$transferredAt", "label", "normalizedLabel",
                   "normalizedParentDomainName", %4$s "records", "subdomainRules"],
                 "transient": ["preorderSalt"], "additionalProperties": false,
                 "indices": [
                   {%7$s, "contested": {"resolution": 0,
                     "fieldMatches": [{"field": "normalizedLabel", "regexPattern": "^[a-zA-Z01-]{3,19}$"}]}},
                   {"name": "identityId", "nullSearchable": false, "properties": [{"records.identity": "asc"}]}]}
                """.formatted(options, labelRule, parentRule, alsoRequired, LABEL, BYTES_32, BY_NAME);
    }

    private static DataContract contract(int version, String schemas) {
        return DataContract.fromJson(schemas).toBuilder()
                .id(ID)
                .version(version)
                .build();
    }
}
