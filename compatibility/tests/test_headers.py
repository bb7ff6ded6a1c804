"""All that the release's public headers declare, as assertions that are compiled with today's."""
import json
import re

from release import ReleaseTest, main

PUBLIC = re.compile("(olcb|can|lccspec)_", re.I)
LIBRARIES = ("-llccspec-lockstep", "-lolcb", "-lcan")


def children(node, kind):
    return [child for child in node.get("inner", []) if child.get("kind") == kind]


def search(node, key):
    """The first value of `key` in a node of Clang's syntax tree, or below it."""
    if key in node:
        return node[key]
    return next(filter(None, (search(child, key) for child in node.get("inner", []))), None)


def same_type(expression, node):
    return f"__builtin_types_compatible_p(__typeof__({expression}), {node['type']['qualType']})"


def enum_claims(enum):
    value = -1
    for constant in children(enum, "EnumConstantDecl"):
        value = int(search(constant, "value") or value + 1)
        if PUBLIC.match(constant["name"]):
            yield f"{constant['name']} == {value}"


def struct_claims(name, fields, filled_by_user):
    for field in fields:
        yield same_type(f"(({name} *)0)->{field['name']}", field)
    if filled_by_user:
        # An initializer without designators needs the released fields first, and in order.
        twin = "".join(f"__typeof__({field['type']['qualType']}) {field['name']}; "
                       for field in fields)
        for field in fields:
            yield (f"__builtin_offsetof({name}, {field['name']}) == "
                   f"__builtin_offsetof(struct {{ {twin}}}, {field['name']})")


class Headers(ReleaseTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.includes = sorted(cls.space.release.glob("**/include"))

    def as_released(self, text, *options):
        return self.space.run(["clang", "-std=c11", *(f"-I{path}" for path in self.includes),
                               *options, "-xc", "-"], stdin=text)

    def macro_claims(self, include):
        names = list(filter(PUBLIC.match, re.findall(r"^#define (\w+) \S",
                                                     self.as_released(include, "-E", "-dM"), re.M)))
        text = self.as_released(include + "".join(f'"{name}" {name}\n' for name in names),
                                "-E", "-P")
        values = re.findall(r'^"(\w+)" (.*)', text, re.M)
        return [f"({name}) == ({value})" for name, value in values]

    def program_for(self, header):
        """Each header is included alone, since a user may rely on what it includes in turn."""
        include = f"#include <{header}>\n"
        tree = json.loads(self.as_released(include, "-fsyntax-only", "-Xclang", "-ast-dump=json"))
        records = {node["id"]: node for node in children(tree, "RecordDecl")}
        functions = [node for node in children(tree, "FunctionDecl") if PUBLIC.match(node["name"])]
        names = {node["name"] for node in functions}

        claims = self.macro_claims(include)
        claims += [same_type(node["name"], node) for node in functions]
        claims += [claim for enum in children(tree, "EnumDecl") for claim in enum_claims(enum)]
        for node in children(tree, "TypedefDecl"):
            name, tag = node["name"], search(node, "ownedTagDecl")
            if not PUBLIC.match(name):
                continue
            if tag is None:
                claims.append(same_type(name, node))
                continue
            claims.append(f"sizeof({name} *)")
            claims += struct_claims(name, children(records.get(tag["id"], {}), "FieldDecl"),
                                    filled_by_user=f"{name}_init" not in names)
        self.assertTrue(claims)
        return "\n".join([include, *(f'_Static_assert({claim}, "");' for claim in claims),
                          *(f"void (*links_{name})(void) = (void (*)(void)){name};"
                            for name in sorted(names)),
                          "int main(void) { return 0; }\n"])

    def test_types_fields_constants_and_functions_remain(self):
        headers = [path.relative_to(folder)
                   for folder in self.includes for path in sorted(folder.rglob("*.h"))]
        self.assertTrue(headers)
        prefix = self.install()
        libraries = next(prefix.rglob("libolcb.a")).parent
        for header in headers:
            with self.subTest(str(header)):
                (self.space.folder / "user.c").write_text(self.program_for(header))
                self.space.run(["cc", "-std=c11", "user.c", f"-I{prefix}/include",
                                f"-L{libraries}", *LIBRARIES, "-o", "user"])


if __name__ == "__main__":
    main("clang")
