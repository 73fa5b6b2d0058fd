package org.evo4j.client.prepare;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.client.state.Lane;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.signing.KeyRule;
import org.evo4j.transition.ContractCreate;
import org.evo4j.transition.ContractUpdate;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.FeeAgreement;
import org.evo4j.transition.TokenPayment;
import org.evo4j.transition.Transition;
import org.jspecify.annotations.Nullable;

/**
 * A write that has passed every check and lacks only its nonce, on which its ids may depend.
 *
 * @param lane where its nonce comes from
 * @param keyRule which keys may sign it
 * @param shape builds it
 */
public record Draft(Lane lane, KeyRule keyRule, Shape shape) {
    /** Builds the transition once the rest is known. */
    @FunctionalInterface
    public interface Shape {
        Transition build(long nonce, int userFeeIncrease, ProtocolVersion protocol);
    }

    public static Draft ofDocument(
            DocumentType type,
            Identifier ownerId,
            @Nullable Identifier documentId,
            DocumentAction action,
            Optional<TokenPayment> payment,
            Optional<FeeAgreement> agreement) {
        Identifier contractId = type.contract().id();
        return new Draft(
                Lane.of(ownerId, contractId),
                KeyRule.forDocuments(type),
                (nonce, fee, protocol) -> new DocumentTransition(
                        ownerId,
                        contractId,
                        type.name(),
                        action instanceof DocumentAction.Create create
                                ? Document.deriveId(type, ownerId, create.entropy(), nonce, protocol)
                                : requireNonNull(documentId),
                        nonce,
                        action,
                        payment,
                        agreement,
                        fee,
                        DocumentTransition.Framing.current(agreement.isPresent())));
    }

    /** The same operation as an earlier transition, to be signed again. */
    public static Draft again(DocumentTransition earlier, DocumentType type) {
        return ofDocument(
                type,
                earlier.ownerId(),
                earlier.documentId(),
                earlier.action(),
                earlier.tokenPayment(),
                earlier.feeAgreement());
    }

    public static Draft ofContractCreate(DataContract contract) {
        return new Draft(
                new Lane(contract.ownerId(), Optional.empty()),
                KeyRule.forContractCreate(),
                (nonce, fee, protocol) -> new ContractCreate(
                        contract.toBuilder()
                                .id(DataContract.deriveId(contract.ownerId(), nonce))
                                .build(),
                        nonce,
                        fee));
    }

    public static Draft ofContractUpdate(DataContract contract) {
        return new Draft(
                Lane.of(contract.ownerId(), contract.id()),
                KeyRule.forContractUpdate(),
                (nonce, fee, protocol) -> new ContractUpdate(contract, nonce, fee));
    }
}
