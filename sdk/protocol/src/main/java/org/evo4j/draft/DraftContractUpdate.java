package org.evo4j.draft;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.ValueCodec;
import org.evo4j.contract.ContractCodec;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.Group;
import org.evo4j.contract.Token;
import org.evo4j.plan.ContractDelta;
import org.evo4j.plan.DescriptionChange;
import org.evo4j.plan.RegistrationCost;
import org.evo4j.transition.TransitionKind;
import org.evo4j.value.Value;

/**
 * The draft's contract update, which sends only what changes and pays only for what is new.
 *
 * @param ownerId the contract's owner
 * @param delta the changes
 * @param systemVersion the system version that the contract moves to; evo4j keeps but never sets one
 * @param nonce the owner's nonce for this contract
 * @param userFeeIncrease the percentage added to the processing fee
 */
public record DraftContractUpdate(
        Identifier ownerId, ContractDelta delta, Optional<Integer> systemVersion, long nonce, int userFeeIncrease)
        implements DraftTransition {
    static final int TAG = 1;

    /** Creates one that leaves the system version alone. */
    public DraftContractUpdate(Identifier ownerId, ContractDelta delta, long nonce, int userFeeIncrease) {
        this(ownerId, delta, Optional.empty(), nonce, userFeeIncrease);
    }

    static DraftContractUpdate read(ByteReader in) {
        Optional<Integer> systemVersion = in.optional(ByteReader::u16);
        Identifier id = in.identifier();
        Identifier owner = in.identifier();
        long version = in.u32();
        Map<String, Value> updatedDefinitions = ValueCodec.readMap(in);
        Map<String, Value> newDefinitions = ValueCodec.readMap(in);
        Map<String, Value> updatedTypes = ValueCodec.readMap(in);
        Map<String, Value> newTypes = ValueCodec.readMap(in);
        Map<Integer, Group> groups = ContractCodec.readGroups(in);
        Map<Integer, Token> tokens = ContractCodec.readTokens(in);
        List<String> removed = in.list(ByteReader::string);
        List<String> added = in.list(ByteReader::string);
        ContractDelta delta = new ContractDelta(
                id,
                version,
                newDefinitions,
                updatedDefinitions,
                newTypes,
                updatedTypes,
                groups,
                tokens,
                added,
                removed,
                readDescription(in));
        return new DraftContractUpdate(owner, delta, systemVersion, in.u64(), in.u16());
    }

    private static DescriptionChange readDescription(ByteReader in) {
        if (!in.bool()) {
            return new DescriptionChange.Keep();
        }
        return in.bool() ? new DescriptionChange.SetTo(in.string()) : new DescriptionChange.Clear();
    }

    @Override
    public byte[] signableBytes() {
        ByteWriter out = new ByteWriter()
                .uint(TAG)
                .uint(Drafts.VERSION)
                .optional(systemVersion, (writer, number) -> writer.uint(number))
                .identifier(delta.contractId())
                .identifier(ownerId)
                .uint(delta.version());
        List.of(
                        delta.updatedDefinitions(),
                        delta.newDefinitions(),
                        delta.updatedDocumentTypes(),
                        delta.newDocumentTypes())
                .forEach(schemas -> ValueCodec.writeMap(out, schemas));
        ContractCodec.writeParts(out, delta.newGroups());
        ContractCodec.writeParts(out, delta.newTokens());
        out.list(delta.removedKeywords(), ByteWriter::string).list(delta.addedKeywords(), ByteWriter::string);
        if (delta.description() instanceof DescriptionChange.Keep) {
            out.bool(false);
        } else {
            out.bool(true).optional(delta.description().applyTo(Optional.empty()), ByteWriter::string);
        }
        return out.uint(nonce).uint(userFeeIncrease).toArray();
    }

    @Override
    public TransitionKind kind() {
        return TransitionKind.CONTRACT_UPDATE;
    }

    @Override
    public Identifier contractId() {
        return delta.contractId();
    }

    @Override
    public long version() {
        return delta.version();
    }

    @Override
    public boolean isShownBy(DataContract stored) {
        return stored.ownerId().equals(ownerId) && delta.isShownBy(stored);
    }

    @Override
    public RegistrationCost cost() {
        return RegistrationCost.ofAdditions(delta);
    }
}
