package org.evo4j.contract;

import java.util.Arrays;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.codec.Layout;
import org.evo4j.value.Value;

/**
 * The tokens that an operation on a document costs.
 *
 * @param contractId the contract that defines the token, unless it is the document's own
 * @param position the token's position in that contract
 * @param amount how many
 * @param burned whether they are destroyed rather than paid to the contract's owner
 * @param gasPayer whom the contract offers as the payer of the credit fee
 * @param optional whether the operation can also be done without tokens, for the ordinary fee in credits
 */
public record TokenCost(
        Optional<Identifier> contractId,
        int position,
        long amount,
        boolean burned,
        GasPayer gasPayer,
        boolean optional) {
    /** Who pays the fee in credits for an operation that costs tokens. */
    public enum GasPayer {
        DOCUMENT_OWNER(0),
        CONTRACT_OWNER(1),
        PREFER_CONTRACT_OWNER(2);

        private final int code;

        GasPayer(int code) {
            this.code = code;
        }

        /** Returns the payer with this number. */
        public static GasPayer of(long code) {
            return Arrays.stream(values())
                    .filter(payer -> payer.code == code)
                    .findFirst()
                    .orElseThrow(() -> new UpgradeRequiredException("gas payer " + code));
        }

        /** Returns its number in schemas and transitions. */
        public int code() {
            return code;
        }
    }

    static TokenCost read(Value cost) {
        return new TokenCost(
                cost.get("contractId")
                        .map(id ->
                                PropertyValues.convert(PropertyType.Scalar.IDENTIFIER, id) instanceof Identifier valid
                                        ? valid
                                        : Layout.identifier(id, "/tokenCost/contractId")),
                PropertyReader.integer(cost, "tokenPosition").orElse(0L).intValue(),
                PropertyReader.integer(cost, "amount").orElse(0L),
                PropertyReader.integer(cost, "effect").orElse(0L) == 1,
                GasPayer.of(PropertyReader.integer(cost, "gasFeesPaidBy").orElse(0L)),
                cost.get("optional").flatMap(Value::asBoolean).orElse(false));
    }
}
