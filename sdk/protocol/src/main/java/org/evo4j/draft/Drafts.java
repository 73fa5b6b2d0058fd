package org.evo4j.draft;

import java.util.Arrays;
import org.evo4j.DecodeException;
import org.evo4j.Evo4jException;
import org.evo4j.ProtocolVersion;
import org.evo4j.codec.ByteReader;
import org.evo4j.plan.DeltaException;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.Transition;

/** Where the drafts may be used, and how their bytes are read. */
public final class Drafts {
    /** The only protocol that the drafts were written for. From 14 the bytes of their create mean something else. */
    public static final ProtocolVersion PROTOCOL = ProtocolVersion.of(12);

    static final int VERSION = 1;

    private Drafts() {}

    /**
     * Restores a signed transition as a network with the drafts reads it: a draft, or any other transition.
     *
     * @throws DecodeException if the bytes are damaged, or are a draft that is not in its canonical encoding
     */
    public static SignedTransition decode(byte[] bytes) {
        if (bytes.length < 2
                || bytes[1] != VERSION
                || (bytes[0] != DraftContractCreate.TAG && bytes[0] != DraftContractUpdate.TAG)) {
            return SignedTransition.fromBytes(bytes);
        }
        if (bytes.length > ProtocolVersion.MAX_TRANSITION_SIZE) {
            throw new DecodeException("a draft transition of " + bytes.length + " bytes exceeds the limit of "
                    + ProtocolVersion.MAX_TRANSITION_SIZE);
        }
        ByteReader in = new ByteReader(bytes, "draft transition");
        in.fixed(2);
        SignedTransition signed;
        try {
            Transition draft =
                    bytes[0] == DraftContractCreate.TAG ? DraftContractCreate.read(in) : DraftContractUpdate.read(in);
            signed = SignedTransition.of(draft, in.u32(), in.bytes());
        } catch (DeltaException e) {
            throw new DecodeException(String.valueOf(e.getMessage()), e);
        }
        in.expectEnd();
        if (!Arrays.equals(signed.toBytes(), bytes)) {
            throw new DecodeException("the draft transition is not in its canonical encoding");
        }
        return signed;
    }

    /**
     * Checks that a network runs the protocol of the drafts.
     *
     * @throws Evo4jException if it runs another
     */
    public static void requireProtocol(ProtocolVersion protocol) {
        if (!protocol.equals(PROTOCOL)) {
            throw new Evo4jException(
                    "the draft contract transitions exist only at protocol " + PROTOCOL + ", not " + protocol);
        }
    }
}
