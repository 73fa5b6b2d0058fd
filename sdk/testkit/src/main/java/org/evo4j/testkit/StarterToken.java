package org.evo4j.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.evo4j.Identifier;
import org.evo4j.codec.Hashes;
import org.evo4j.contract.DataContract;

/** The token that every devnet starts with. Its contract's owner holds the supply, and may do everything. */
final class StarterToken {
    private static final String OWNER = """
            {"authorizedToMakeChange": "contractOwner", "adminActionTakers": "contractOwner",
             "changingAuthorizedActionTakersToNoOneAllowed": true}""";
    private static final DataContract CONTRACT = DataContract.fromJson("""
            {"documentSchemas": {}, "tokens": {"0": {
              "baseSupply": 1000000000000,
              "conventions": {"decimals": 0, "localizations": {
                "en": {"shouldCapitalize": false, "singularForm": "token", "pluralForm": "tokens"}}},
              "conventionsChangeRules": %1$s, "maxSupplyChangeRules": %1$s,
              "manualMintingRules": %1$s, "manualBurningRules": %1$s, "freezeRules": %1$s, "unfreezeRules": %1$s,
              "destroyFrozenFundsRules": %1$s, "emergencyActionRules": %1$s,
              "distributionRules": {"newTokensDestinationIdentityRules": %1$s,
                "mintingAllowChoosingDestinationRules": %1$s, "changeDirectPurchasePricingRules": %1$s}}}}
            """.formatted(OWNER));

    private StarterToken() {}

    /** Its id is not one of the devnet's numbered ones, which keep their order. */
    static DataContract contract(long seed, Identifier owner) {
        return CONTRACT.toBuilder()
                .id(Identifier.of(Hashes.sha256(("evo4j devnet " + seed + " token").getBytes(UTF_8))))
                .ownerId(owner)
                .build();
    }
}
