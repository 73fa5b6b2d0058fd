package org.evo4j.transition;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.Fields;
import org.evo4j.codec.Layout;
import org.evo4j.contract.ContractCodec;
import org.evo4j.contract.DataContract;

/** Reads the part of a transition that its signature covers. */
final class TransitionDecoder {
    /** Far above the tags in use. What lies beyond is more likely damage than a new kind. */
    private static final int HIGHEST_TAG = 63;

    private static final int SHORTEST = 40;

    private static final Fields CONTRACT_GROUPS = Fields.of(
                    Fields.of(Layout.ID.set(), "admins")
                            .and(Layout.TEXT.optional(), "name", "description")
                            .layout()
                            .optional(),
                    "group")
            .and(
                    Fields.of(Layout.ID, "groupId")
                            .and(
                                    Fields.variants(
                                            "kind of contract group member",
                                            List.of(
                                                    Map.entry("contract", Fields.NONE),
                                                    Map.entry("documentType", Fields.of(Layout.TEXT, "name")),
                                                    Map.entry("token", Fields.of(Layout.U16, "position")))),
                                    "member")
                            .layout()
                            .list(),
                    "memberships");

    private TransitionDecoder() {}

    /** Gives nothing for a kind that evo4j does not interpret. */
    static Optional<Transition> read(ByteReader in) {
        if (in.remaining() < SHORTEST) {
            throw in.error("it ends early; no transition is as short as " + in.remaining() + " bytes");
        }
        return switch (in.tag("transition type", HIGHEST_TAG)) {
            case 0 -> Optional.of(readContractCreate(in));
            case 1 -> Optional.of(readContractUpdate(in));
            case BatchCodec.TAG -> BatchCodec.read(in);
            default -> Optional.empty();
        };
    }

    private static Transition readContractCreate(ByteReader in) {
        int version = in.tag("contract create version", 1);
        DataContract contract = ContractCodec.read(in);
        long nonce = in.u64();
        Optional<Bytes> groups = Optional.empty();
        if (version == 1) {
            int start = in.position();
            CONTRACT_GROUPS.read(in);
            groups = Optional.of(in.since(start));
        }
        return new ContractCreate(contract, nonce, in.u16(), groups);
    }

    private static Transition readContractUpdate(ByteReader in) {
        in.tag("contract update version", 0);
        long nonce = in.u64();
        return new ContractUpdate(ContractCodec.read(in), nonce, in.u16());
    }
}
