package org.evo4j.testkit.chain;

import java.util.List;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.identity.Identity;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyBounds;
import org.evo4j.identity.Purpose;
import org.evo4j.value.Value;

/** Whether a new key may be bound to the contract or the document type that it names. Only a block finds out. */
final class BoundKeys {
    private BoundKeys() {}

    static void check(State state, Identifier identity, IdentityKey key, ProtocolVersion protocol) {
        KeyBounds bounds = key.bounds().orElse(null);
        if (bounds instanceof KeyBounds.Contract whole) {
            DataContract contract = contract(state, whole.contractId());
            String setting = key.purpose() == Purpose.ENCRYPTION
                    ? "requiresIdentityEncryptionBoundedKey"
                    : "requiresIdentityDecryptionBoundedKey";
            Optional<Boolean> unique = contract.config()
                    .toJson()
                    .get(setting)
                    .flatMap(Value::asInteger)
                    .map(number -> number.signum() == 0);
            checkPurpose(state, identity, key, contract, unique, protocol);
        } else if (bounds instanceof KeyBounds.Type named) {
            DataContract contract = contract(state, named.contractId());
            if (!contract.documentSchemas().containsKey(named.documentType())) {
                throw Refusal.late(ErrorKind.INVALID_DOCUMENT_TYPE, named.documentType(), contract.id());
            }
            DocumentType type = contract.documentType(named.documentType());
            Optional<DocumentType.KeyRequirement> asked = key.purpose() == Purpose.ENCRYPTION
                    ? type.requiresIdentityEncryptionBoundedKey()
                    : type.requiresIdentityDecryptionBoundedKey();
            checkPurpose(
                    state, identity, key, contract, asked.map(DocumentType.KeyRequirement.UNIQUE::equals), protocol);
        }
    }

    /** {@code unique} is empty if the contract asks for no key of this purpose. */
    private static void checkPurpose(
            State state,
            Identifier identity,
            IdentityKey key,
            DataContract contract,
            Optional<Boolean> unique,
            ProtocolVersion protocol) {
        if (key.purpose() == Purpose.AUTHENTICATION && protocol.enforcesKeyBounds()) {
            return;
        }
        if (key.purpose() != Purpose.ENCRYPTION && key.purpose() != Purpose.DECRYPTION) {
            throw Refusal.late(
                    ErrorKind.INVALID_KEY_PURPOSE_FOR_CONTRACT_BOUNDS,
                    key.purpose().code(),
                    List.of(Purpose.ENCRYPTION.code(), Purpose.DECRYPTION.code()));
        }
        if (unique.orElseThrow(() -> Refusal.late(ErrorKind.DATA_CONTRACT_BOUNDS_NOT_PRESENT, contract.id()))) {
            for (IdentityKey held :
                    state.identity(identity).map(Identity::publicKeys).orElse(List.of())) {
                if (held.purpose() == key.purpose() && held.bounds().equals(key.bounds())) {
                    throw Refusal.late(
                            ErrorKind.IDENTITY_PUBLIC_KEY_ALREADY_EXISTS_FOR_UNIQUE_CONTRACT_BOUNDS,
                            identity,
                            contract.id(),
                            key.purpose().code(),
                            key.id(),
                            held.id());
                }
            }
        }
    }

    private static DataContract contract(State state, Identifier id) {
        return state.contract(id).orElseThrow(() -> Refusal.late(ErrorKind.DATA_CONTRACT_NOT_PRESENT, id));
    }
}
