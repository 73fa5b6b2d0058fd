package org.evo4j.cli.contract;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.evo4j.ProtocolVersion;
import org.evo4j.Violation;
import org.evo4j.plan.Change;
import org.evo4j.plan.ContractPlan;
import org.evo4j.plan.RegistrationCost;

/** The JSON form of checks and plans. */
final class PlanJson {
    private PlanJson() {}

    static Map<String, Object> verdict(ProtocolVersion protocol, List<Violation> errors, List<Violation> warnings) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("valid", errors.isEmpty());
        json.put("protocol", protocol.number());
        json.put("errors", errors.stream().map(PlanJson::violation).toList());
        json.put("warnings", warnings.stream().map(PlanJson::violation).toList());
        return json;
    }

    static Map<String, Object> plan(ProtocolVersion protocol, ContractPlan plan) {
        Map<String, Object> json = verdict(protocol, plan.violations(), plan.warnings());
        json.put("compatible", plan.isCompatible());
        json.put("version", plan.contract().version());
        json.put("notes", plan.notes());
        json.put("changes", plan.changes().stream().map(PlanJson::change).toList());
        json.put("cost", plan.cost().total());
        json.put("costItems", plan.cost().items().stream().map(PlanJson::item).toList());
        return json;
    }

    private static Map<String, Object> violation(Violation violation) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("path", violation.path());
        json.put("message", violation.message());
        return json;
    }

    private static Map<String, Object> change(Change change) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("path", change.path());
        change.before().ifPresent(value -> json.put("before", value));
        change.after().ifPresent(value -> json.put("after", value));
        return json;
    }

    private static Map<String, Object> item(RegistrationCost.Item item) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("for", item.charge().label());
        json.put("count", item.count());
        json.put("credits", item.credits());
        return json;
    }
}
