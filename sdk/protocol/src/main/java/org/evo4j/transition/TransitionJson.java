package org.evo4j.transition;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.evo4j.codec.Unsigned;
import org.evo4j.funds.FundsJson;
import org.evo4j.token.wire.TokenJson;

/** The JSON form of a signed transition. */
final class TransitionJson {
    private TransitionJson() {}

    static Map<String, Object> write(SignedTransition signed) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("kind", signed.kind().label());
        json.put("operation", signed.operation());
        json.put("hash", signed.hash().toHex());
        signed.token().ifPresent(token -> TokenJson.write(json, token));
        signed.funds().ifPresent(funds -> FundsJson.write(json, funds));
        Optional<IndexOnlyDelete> byValues = signed.indexOnlyDelete();
        if (signed.kind() != TransitionKind.OTHER || byValues.isPresent()) {
            Transition transition = byValues.isPresent() ? byValues.get().base() : signed.transition();
            json.put("ownerId", transition.ownerId());
            json.put("contractId", transition.contractId());
            json.put("nonce", Unsigned.of(transition.nonce()));
            json.put("userFeeIncrease", transition.userFeeIncrease());
            json.put("keyId", signed.keyId());
            if (transition instanceof DocumentTransition document) {
                json.put("documentType", document.documentType());
                json.put("documentId", document.documentId());
                writeAction(json, document.action());
                byValues.ifPresent(delete -> json.put("data", delete.values()));
                writePayments(json, document);
            } else if (transition instanceof ContractCreate create) {
                json.put("contract", create.contract().toMap());
            } else if (transition instanceof ContractUpdate update) {
                json.put("contract", update.contract().toMap());
            }
        }
        return Collections.unmodifiableMap(json);
    }

    private static void writeAction(Map<String, Object> json, DocumentAction action) {
        if (action instanceof DocumentAction.Revising revising) {
            json.put("revision", Unsigned.of(revising.revision()));
        }
        if (action instanceof DocumentAction.Create create) {
            json.put("entropy", create.entropy());
            json.put("data", create.data());
            create.contestFund().ifPresent(fund -> {
                json.put("contestedIndex", fund.indexName());
                json.put("contestFund", Unsigned.of(fund.credits()));
            });
        } else if (action instanceof DocumentAction.Replace replace) {
            json.put("data", replace.data());
        } else if (action instanceof DocumentAction.Transfer transfer) {
            json.put("recipientId", transfer.recipientId());
        } else if (action instanceof DocumentAction.SetPrice offer) {
            json.put("price", Unsigned.of(offer.price()));
        } else if (action instanceof DocumentAction.Purchase purchase) {
            json.put("price", Unsigned.of(purchase.price()));
        }
    }

    private static void writePayments(Map<String, Object> json, DocumentTransition document) {
        document.tokenPayment().ifPresent(payment -> {
            payment.contractId().ifPresent(id -> json.put("tokenContractId", id));
            json.put("tokenPosition", payment.position());
            payment.minimum().ifPresent(amount -> json.put("minTokenCost", Unsigned.of(amount)));
            payment.maximum().ifPresent(amount -> json.put("maxTokenCost", Unsigned.of(amount)));
        });
        document.feeAgreement().ifPresent(agreement -> {
            json.put("ownerFee", Unsigned.of(agreement.ownerCredits()));
            json.put("moderatorFee", Unsigned.of(agreement.moderatorCredits()));
        });
    }
}
