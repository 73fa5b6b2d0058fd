package org.evo4j.testkit.chain;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.Group;
import org.evo4j.grove.DrivePaths;
import org.evo4j.testkit.merk.Merk;
import org.evo4j.testkit.merk.Stored;
import org.evo4j.token.wire.GroupSignature;
import org.evo4j.token.wire.SignedToken;
import org.evo4j.token.wire.TokenTransition;

/** An action for which a group collects signatures, as it stands when one more arrives. */
public final class GroupAction {
    /** The keys down to the tree of a group's open or closed actions. */
    private static final int DEPTH = 4;

    private static final Bytes PROPOSAL = DrivePaths.name("I");

    private final TokenTransition write;
    private final GroupSignature signature;
    private final Group group;
    private final Map<Identifier, Long> signers;
    private final TokenTransition proposal;

    /** Checks what a broadcast does: that the signer is a member, and that an approval has an open action. */
    GroupAction(State state, DataContract contract, TokenTransition write) {
        this.write = write;
        this.signature = write.group().orElseThrow();
        int position = signature.position();
        this.group = requireGroup(contract, position, Refusal.Stage.EARLY);
        if (!group.members().containsKey(write.ownerId())) {
            throw Refusal.early(ErrorKind.IDENTITY_NOT_MEMBER_OF_GROUP, write.ownerId(), contract.id(), position);
        }
        if (state.grove().get(signersPath(true)) != null) {
            throw Refusal.early(
                    ErrorKind.GROUP_ACTION_ALREADY_COMPLETED, contract.id(), position, signature.actionId());
        }
        this.signers = signers(state, signersPath(false));
        this.proposal = signature.proposer()
                ? write
                : state.grove()
                        .item(State.under(actionPath(false), PROPOSAL))
                        .flatMap(bytes -> SignedToken.fromBytes(bytes.toArray()))
                        .orElseThrow(() -> Refusal.early(
                                ErrorKind.GROUP_ACTION_DOES_NOT_EXIST, contract.id(), position, signature.actionId()))
                        .transition();
    }

    /** Returns the powers in a tree of signers, by ascending identity. */
    public static Map<Identifier, Long> signers(State state, List<Bytes> path) {
        Map<Identifier, Long> powers = new TreeMap<>();
        state.grove()
                .keys(path)
                .forEach(key -> powers.put(Identifier.of(key.toArray()), state.sum(State.under(path, key))));
        return powers;
    }

    /** Makes the empty trees of each group's open and closed actions. */
    static State makeTrees(State before, DataContract contract) {
        State state = before;
        for (int position : contract.groups().keySet()) {
            for (boolean closed : List.of(false, true)) {
                List<Bytes> path =
                        DrivePaths.groupActionSigners(contract.id(), position, closed, DataContract.UNASSIGNED);
                state = state.putIfAbsent(path.subList(0, DEPTH), Merk.EMPTY);
            }
        }
        return state;
    }

    static Group requireGroup(DataContract contract, int position, Refusal.Stage stage) {
        Group group = contract.groups().get(position);
        if (group == null) {
            Integer greatest =
                    contract.groups().keySet().stream().max(Integer::compare).orElse(null);
            throw Refusal.at(stage, ErrorKind.INVALID_GROUP_POSITION, greatest, position);
        }
        return group;
    }

    TokenTransition proposal() {
        return proposal;
    }

    /** Whether this signature brings the power that the action needs. */
    boolean isDecisive() {
        return withSigner().values().stream().mapToLong(Long::longValue).sum() >= group.requiredPower();
    }

    void requireNewSigner() {
        if (signers.containsKey(write.ownerId())) {
            throw Refusal.late(
                    ErrorKind.GROUP_ACTION_ALREADY_SIGNED_BY_IDENTITY,
                    write.ownerId(),
                    write.contractId(),
                    signature.position(),
                    signature.actionId());
        }
    }

    void requireAsProposed() {
        if (!proposal.action().equals(write.action()) || !proposal.tokenId().equals(write.tokenId())) {
            throw Refusal.late(
                    ErrorKind.MODIFICATION_OF_GROUP_ACTION_MAIN_PARAMETERS_NOT_PERMITTED,
                    "Token: " + proposal.operation().historyType(),
                    "Token: " + write.operation().historyType(),
                    List.of());
        }
    }

    /** Stores the signature. A decisive one moves the action among the closed ones. */
    State sign(State before) {
        boolean closed = isDecisive();
        // No proof of ours opens the proposal, so it is kept as a transition rather than in Platform's form.
        byte[] stored = new SignedToken(proposal, 0, Bytes.EMPTY).toBytes();
        State state = before.remove(actionPath(false), DEPTH)
                .put(State.under(actionPath(closed), PROPOSAL), State.item(stored))
                .put(signersPath(closed), Merk.EMPTY_SUMMED);
        for (Map.Entry<Identifier, Long> signer : withSigner().entrySet()) {
            state = state.put(
                    State.under(signersPath(closed), signer.getKey().bytes()), new Stored.Sum(signer.getValue()));
        }
        return state;
    }

    private Map<Identifier, Long> withSigner() {
        Map<Identifier, Long> all = new TreeMap<>(signers);
        all.put(write.ownerId(), group.members().getOrDefault(write.ownerId(), 0L));
        return all;
    }

    private List<Bytes> signersPath(boolean closed) {
        return DrivePaths.groupActionSigners(write.contractId(), signature.position(), closed, signature.actionId());
    }

    private List<Bytes> actionPath(boolean closed) {
        return signersPath(closed).subList(0, DEPTH + 1);
    }
}
