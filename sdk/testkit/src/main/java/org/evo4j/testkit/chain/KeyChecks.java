package org.evo4j.testkit.chain;

import java.util.List;
import java.util.Set;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DocumentType;
import org.evo4j.funds.FundsTransition;
import org.evo4j.funds.FundsTransition.CreditWithdrawal;
import org.evo4j.funds.FundsTransition.IdentityUpdate;
import org.evo4j.funds.SignedFunds;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyBounds;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.signing.KeyRule;
import org.evo4j.token.TokenAction;
import org.evo4j.transition.SignedTransition;

/** Whether a transition is signed, and by a key that may sign it. */
final class KeyChecks {
    private static final int OUT_OF_BOUNDS = 20014;
    private static final int LIMITED_KEY = 20018;
    private static final Set<KeyType> SIGNING_TYPES =
            Set.of(KeyType.ECDSA_SECP256K1, KeyType.ECDSA_HASH160, KeyType.BLS12_381);

    private KeyChecks() {}

    static IdentityKey authenticate(State state, Submission submission) {
        SignedTransition signed = submission.signed();
        if (!state.hasIdentity(signed.ownerId())) {
            throw Refusal.unpaid(ErrorKind.IDENTITY_NOT_FOUND, signed.ownerId());
        }
        IdentityKey key = state.key(signed.ownerId(), signed.keyId())
                .orElseThrow(() -> Refusal.unpaid(ErrorKind.MISSING_PUBLIC_KEY, signed.keyId()));
        if (!SIGNING_TYPES.contains(key.type())) {
            throw Refusal.unpaid(
                    ErrorKind.INVALID_IDENTITY_PUBLIC_KEY_TYPE, key.type().code());
        }
        List<Purpose> purposes = purposes(signed);
        if (!purposes.contains(key.purpose())) {
            throw Refusal.unpaid(
                    ErrorKind.INVALID_SIGNATURE_PUBLIC_KEY_PURPOSE,
                    key.purpose().code(),
                    purposes.stream().map(Purpose::code).toList());
        }
        // The level of a document type or a token is checked only once its contract has been read.
        requireLevel(
                key,
                Refusal.Stage.UNPAID,
                switch (signed.kind()) {
                    case CONTRACT_CREATE -> KeyRule.forContractCreate().levels();
                    case CONTRACT_UPDATE -> KeyRule.forContractUpdate().levels();
                    default ->
                        signed.funds().isEmpty()
                                ? List.of(SecurityLevel.CRITICAL, SecurityLevel.HIGH, SecurityLevel.MEDIUM)
                                : List.of(
                                        purposes.contains(Purpose.TRANSFER)
                                                ? SecurityLevel.CRITICAL
                                                : SecurityLevel.MASTER);
                });
        if (key.disabledAt().isPresent()) {
            throw Refusal.unpaid(ErrorKind.PUBLIC_KEY_IS_DISABLED, key.id());
        }
        if (!submission.isSignedBy(key)) {
            throw Refusal.unpaid(
                    ErrorKind.INVALID_STATE_TRANSITION_SIGNATURE, "the signature is not by key " + key.id());
        }
        return key;
    }

    private static List<Purpose> purposes(SignedTransition signed) {
        TokenAction action =
                signed.token().map(token -> token.transition().action()).orElse(null);
        if (action instanceof TokenAction.Transfer || action instanceof TokenAction.Claim) {
            return List.of(Purpose.AUTHENTICATION, Purpose.TRANSFER);
        }
        FundsTransition funds = signed.funds().map(SignedFunds::transition).orElse(null);
        if (funds == null || funds instanceof IdentityUpdate) {
            return List.of(Purpose.AUTHENTICATION);
        }
        return funds instanceof CreditWithdrawal withdrawal && withdrawal.version() > 0
                ? List.of(Purpose.TRANSFER, Purpose.OWNER)
                : List.of(Purpose.TRANSFER);
    }

    static void forDocument(IdentityKey key, DocumentType type, ProtocolVersion protocol) {
        requireLevel(key, Refusal.Stage.EARLY, KeyRule.forDocuments(type).levels());
        Identifier contract = type.contract().id();
        requireWithin(
                key, Set.of(new KeyBounds.Contract(contract), new KeyBounds.Type(contract, type.name())), protocol);
    }

    static void forToken(IdentityKey key, Identifier contract, ProtocolVersion protocol) {
        requireLevel(key, Refusal.Stage.EARLY, List.of(SecurityLevel.CRITICAL));
        requireWithin(key, Set.of(new KeyBounds.Contract(contract)), protocol);
    }

    private static void requireWithin(IdentityKey key, Set<KeyBounds> within, ProtocolVersion protocol) {
        if (protocol.enforcesKeyBounds() && !key.bounds().map(within::contains).orElse(true)) {
            throw Refusal.byCode(Refusal.Stage.EARLY, OUT_OF_BOUNDS, "the key is bound to another contract or type");
        }
    }

    static void forContract(IdentityKey key, ProtocolVersion protocol) {
        if (protocol.refusesLimitedKeysForContracts() && key.isLimited()) {
            throw Refusal.byCode(
                    Refusal.Stage.UNPAID, LIMITED_KEY, "a key with a budget or an expiry cannot write a contract");
        }
        if (protocol.enforcesKeyBounds() && key.bounds().isPresent()) {
            throw Refusal.byCode(Refusal.Stage.EARLY, OUT_OF_BOUNDS, "a bound key signs only documents");
        }
    }

    private static void requireLevel(IdentityKey key, Refusal.Stage stage, List<SecurityLevel> allowed) {
        if (!allowed.contains(key.securityLevel())) {
            throw new Refusal(
                    stage,
                    ConsensusError.of(
                            ErrorKind.INVALID_SIGNATURE_PUBLIC_KEY_SECURITY_LEVEL,
                            key.securityLevel().code(),
                            allowed.stream().map(SecurityLevel::code).toList()),
                    true);
        }
    }
}
