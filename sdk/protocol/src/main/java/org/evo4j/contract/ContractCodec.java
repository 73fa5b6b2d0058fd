package org.evo4j.contract;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.evo4j.DecodeException;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.ValueCodec;

/** The bytes of a contract and its parts, for the transitions that embed them. Not public API. */
public final class ContractCodec {
    private static final int MAX_SIZE = 256 * 1024;
    private static final int MAX_COMPILED_SIZE = 2 * 1024 * 1024;

    private ContractCodec() {}

    static DataContract decode(byte[] bytes) {
        boolean compiled = bytes.length > 0 && bytes[0] == 2;
        int limit = compiled ? MAX_COMPILED_SIZE : MAX_SIZE;
        if (bytes.length > limit) {
            throw new DecodeException("a contract of " + bytes.length + " bytes exceeds the limit of " + limit);
        }
        ByteReader in = new ByteReader(bytes, "contract").slice(Math.min(bytes.length, MAX_SIZE));
        DataContract contract = read(in, 2);
        if (!compiled) {
            in.expectEnd();
        }
        return contract;
    }

    /** Reads a contract from inside a transition. */
    public static DataContract read(ByteReader in) {
        return read(in, 1);
    }

    private static DataContract read(ByteReader in, int newestFormat) {
        int format = Math.min(1, in.tag("contract format", newestFormat));
        DataContract.Builder contract = DataContract.builder()
                .format(format)
                .id(in.identifier())
                .config(readConfig(in))
                .version(in.u32())
                .ownerId(in.identifier())
                .definitionsAsStored(in.optional(ValueCodec::readMap))
                .documentSchemas(ValueCodec.readMap(in));
        if (format == 1) {
            Map<DataContract.Moment, Long> moments = new EnumMap<>(DataContract.Moment.class);
            for (DataContract.Moment moment : DataContract.Moment.values()) {
                in.optionalU64().ifPresent(value -> moments.put(moment, value));
            }
            contract.moments(moments)
                    .groups(readGroups(in))
                    .tokens(readTokens(in))
                    .keywords(in.list(ByteReader::string))
                    .description(in.optional(ByteReader::string).orElse(null));
        }
        return contract.build();
    }

    /** Reads a configuration. */
    public static ContractConfig readConfig(ByteReader in) {
        return new ContractConfig(in);
    }

    /** Reads groups by position. */
    public static Map<Integer, Group> readGroups(ByteReader in) {
        return in.map(ByteReader::u16, Group::new);
    }

    /** Reads tokens by position. */
    public static Map<Integer, Token> readTokens(ByteReader in) {
        return in.map(ByteReader::u16, Token::new);
    }

    /** Writes groups or tokens by position. */
    public static void writeParts(ByteWriter out, Map<Integer, ? extends ContractPart> parts) {
        out.map(
                parts,
                Comparator.<Integer>naturalOrder(),
                (key, position) -> key.uint(position),
                (value, part) -> value.raw(part.bytes()));
    }

    static byte[] encode(DataContract contract) {
        ByteWriter out = new ByteWriter()
                .uint(contract.format())
                .identifier(contract.id())
                .raw(contract.config().bytes())
                .uint(contract.version())
                .identifier(contract.ownerId())
                .optional(contract.definitionsAsStored(), ValueCodec::writeMap);
        ValueCodec.writeMap(out, contract.documentSchemas());
        if (contract.format() == 1) {
            for (DataContract.Moment moment : DataContract.Moment.values()) {
                out.optional(Optional.ofNullable(contract.moments().get(moment)), ByteWriter::uint);
            }
            writeParts(out, contract.groups());
            writeParts(out, contract.tokens());
            out.list(contract.keywords(), ByteWriter::string).optional(contract.description(), ByteWriter::string);
        }
        return out.toArray();
    }
}
