package org.evo4j.verify;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;
import org.evo4j.contract.DataContract;
import org.evo4j.grove.DrivePaths;
import org.evo4j.grove.Matches;
import org.evo4j.grove.PathQuery;
import org.evo4j.grove.Query;
import org.evo4j.grove.QueryItem;

/** Claims about contracts. An empty result is proved absence. */
public final class ContractClaims {
    private ContractClaims() {}

    public static Claim<Optional<DataContract>> contract(Identifier id) {
        return evidence -> Evidence.first(evidence.answer(query(id))).map(ContractClaims::decode);
    }

    public static Claim<Map<Identifier, Optional<DataContract>>> contracts(List<Identifier> ids) {
        return evidence -> {
            Map<Identifier, Optional<DataContract>> contracts = new LinkedHashMap<>();
            ids.forEach(id -> contracts.put(id, part(id, evidence)));
            return contracts;
        };
    }

    /** The newest versions after a time, by their time in milliseconds. */
    public static Claim<Map<Long, DataContract>> history(Identifier id, long afterMillis, int limit) {
        Bytes after =
                Bytes.of(new ByteWriter().fixed(afterMillis ^ Long.MIN_VALUE, 8).toArray());
        PathQuery query = PathQuery.of(DrivePaths.contract(id), Query.of(List.of(QueryItem.above(after)), false));
        return evidence -> {
            Map<Long, DataContract> versions = new TreeMap<>();
            for (Matches.Match match : evidence.answer(query.withLimit(limit)).found()) {
                DataContract version = DataContract.fromBytes(Evidence.bytes(match));
                versions.put(new ByteReader(match.key().toArray(), "time").fixed(8) ^ Long.MIN_VALUE, version);
            }
            return versions;
        };
    }

    static Optional<DataContract> part(Identifier id, Evidence evidence) {
        return Evidence.first(evidence.answerPart(query(id))).map(ContractClaims::decode);
    }

    /** Asks for the latest version of a history. A contract without one stands in place of that tree. */
    private static PathQuery query(Identifier id) {
        return PathQuery.of(DrivePaths.contract(id), Query.key(DrivePaths.MAIN));
    }

    private static DataContract decode(Matches.Match match) {
        return DataContract.fromBytes(Evidence.bytes(new Matches.Match(match.path(), match.element(), false)));
    }
}
