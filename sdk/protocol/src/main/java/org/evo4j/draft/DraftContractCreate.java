package org.evo4j.draft;

import java.util.Map;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.ValueCodec;
import org.evo4j.contract.ContractCodec;
import org.evo4j.contract.DataContract;
import org.evo4j.plan.RegistrationCost;
import org.evo4j.transition.TransitionKind;

/**
 * The draft's contract create, which leaves out the id and the version because both follow from the rest.
 *
 * @param contract the contract; it is given version 1 and the id that its owner and the nonce make
 * @param nonce the identity's own nonce
 * @param userFeeIncrease the percentage added to the processing fee
 */
public record DraftContractCreate(DataContract contract, long nonce, int userFeeIncrease) implements DraftTransition {
    static final int TAG = 0;

    /** Sets what the bytes only imply. */
    public DraftContractCreate {
        contract = contract.toBuilder()
                .id(DataContract.deriveId(contract.ownerId(), nonce))
                .version(1)
                .moments(Map.of())
                .build();
    }

    static DraftContractCreate read(ByteReader in) {
        DataContract contract = DataContract.builder()
                .format(in.tag("contract system version", 1))
                .ownerId(in.identifier())
                .config(ContractCodec.readConfig(in))
                .definitions(in.optional(ValueCodec::readMap).orElse(Map.of()))
                .documentSchemas(ValueCodec.readMap(in))
                .groups(ContractCodec.readGroups(in))
                .tokens(ContractCodec.readTokens(in))
                .keywords(in.list(ByteReader::string))
                .description(in.optional(ByteReader::string).orElse(null))
                .build();
        return new DraftContractCreate(contract, in.u64(), in.u16());
    }

    @Override
    public byte[] signableBytes() {
        ByteWriter out = new ByteWriter()
                .uint(TAG)
                .uint(Drafts.VERSION)
                .uint(contract.format())
                .identifier(ownerId())
                .raw(contract.config().bytes())
                .optional(Optional.of(contract.definitions()).filter(all -> !all.isEmpty()), ValueCodec::writeMap);
        ValueCodec.writeMap(out, contract.documentSchemas());
        ContractCodec.writeParts(out, contract.groups());
        ContractCodec.writeParts(out, contract.tokens());
        return out.list(contract.keywords(), ByteWriter::string)
                .optional(contract.description(), ByteWriter::string)
                .uint(nonce)
                .uint(userFeeIncrease)
                .toArray();
    }

    @Override
    public TransitionKind kind() {
        return TransitionKind.CONTRACT_CREATE;
    }

    @Override
    public Identifier ownerId() {
        return contract.ownerId();
    }

    @Override
    public Identifier contractId() {
        return contract.id();
    }

    @Override
    public long version() {
        return contract.version();
    }

    @Override
    public boolean isShownBy(DataContract stored) {
        return contract.sameContentAs(stored);
    }

    @Override
    public RegistrationCost cost() {
        return RegistrationCost.of(contract);
    }
}
