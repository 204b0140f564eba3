#include "outputs/wave/inner.h"

#include "outputs/wave/signals.h"

static bool read_change(Inner *inner, Error *error) {
    VcdRead read = VCD_DUMP_ON;
    while (read == VCD_DUMP_ON || read == VCD_DUMP_OFF) {
        read = vcd_next(&inner->vcd, &inner->change, error);
    }
    inner->time = read == VCD_CHANGE ? vcd_time(&inner->vcd) : TIME_NEVER;
    // A simulator that crashed leaves its last line unfinished, and then the wave is most wanted.
    return read != VCD_ERROR || (inner->vcd.words.ended && !inner->vcd.words.fault);
}

// The simulators' wrappers name the design `dut`, and are of no interest themselves.
static uint32_t find_top(const Vcd *vcd) {
    for (uint32_t scope = 0; scope < vcd->scope_paths.names.count; scope++) {
        if (strcmp(vcd->scopes[scope].name, "dut") == 0) {
            return scope;
        }
    }
    return 0;
}

bool inner_open(Inner *inner, const char *path, Error *error) {
    *inner = (Inner){0};
    if (!source_open(&inner->source, path, error) ||
        !vcd_start(&inner->vcd, inner->source.descriptor, path, error)) {
        return false;
    }
    Vcd *vcd = &inner->vcd;
    inner->top = find_top(vcd);
    for (size_t i = 0; i < vcd->variable_count; i++) {
        const VcdVariable *variable = &vcd->variables[i];
        vcd->marks[variable->signal] |= vcd_scope_is_inside(vcd, variable->scope, inner->top);
    }
    return read_change(inner, error);
}

void inner_close(Inner *inner) {
    vcd_free(&inner->vcd);
    source_close(&inner->source);
}

static void put_name(const char *name, FILE *out) {
    for (; *name; name++) {
        fputc(*name == ' ' ? '_' : *name, out);
    }
}

static void open_scope(const Inner *inner, uint32_t scope, FILE *out) {
    static const char *const types[] = {
        [VCD_BITS] = "wire", [VCD_REAL] = "real", [VCD_TEXT] = "string"};
    const Vcd *vcd = &inner->vcd;
    fputs("$scope module ", out);
    put_name(scope == inner->top ? "inner" : vcd->scopes[scope].name, out);
    fputs(" $end\n", out);
    for (uint32_t i = vcd->scopes[scope].first_variable; i != NO_INDEX;
         i = vcd->variables[i].next) {
        const VcdVariable *variable = &vcd->variables[i];
        char code[8];
        make_code(MAX_SIGNALS + variable->signal, code);
        fprintf(out, "$var %s %u %s ", types[variable->type], variable->width, code);
        put_name(variable->name, out);
        if (variable->range.given && variable->width == 1) {
            fprintf(out, " [%d]", variable->range.left);
        } else if (variable->type == VCD_BITS && variable->width > 1) {
            fprintf(out, " [%d:%d]", variable->range.left, variable->range.right);
        }
        fputs(" $end\n", out);
    }
}

void inner_declare(const Inner *inner, FILE *out) {
    const VcdScope *scopes = inner->vcd.scopes;
    for (uint32_t scope = inner->top;;) {
        open_scope(inner, scope, out);
        uint32_t next = scopes[scope].first_child;
        for (; next == NO_INDEX; scope = scopes[scope].parent) {
            fputs("$upscope $end\n", out);
            if (scope == inner->top) {
                return;
            }
            next = scopes[scope].next_sibling;
        }
        scope = next;
    }
}

bool inner_copy_change(Inner *inner, FILE *out, Error *error) {
    const VcdChange *change = &inner->change;
    const bool is_scalar = change->is_scalar;
    char code[8];
    make_code(MAX_SIGNALS + change->signal, code);
    if (!is_scalar) {
        putc_unlocked("brs"[change->type], out);
    }
    for (size_t i = 0; i < change->value.length; i++) {
        putc_unlocked(change->value.text[i], out);
    }
    if (!is_scalar) {
        putc_unlocked(' ', out);
    }
    for (const char *letter = code; *letter; letter++) {
        putc_unlocked(*letter, out);
    }
    putc_unlocked('\n', out);
    return read_change(inner, error);
}
